/** A cache that outlives a lint. Past its capacity it drops what was used longest ago, half at a time. */
export class Recent<Key, Value> {
  #young = new Map<Key, Value>();
  #old = new Map<Key, Value>();
  #weight = 0;

  constructor(
    readonly capacity: number,
    readonly weigh: (value: Value) => number = () => 1,
  ) {}

  get(key: Key): Value | undefined {
    const young = this.#young.get(key);
    const old = young === undefined ? this.#old.get(key) : undefined;
    return old === undefined ? young : this.set(key, old);
  }

  set(key: Key, value: Value): Value {
    if (this.#weight > this.capacity / 2)
      [this.#old, this.#young, this.#weight] = [this.#young, new Map<Key, Value>(), 0];
    this.#weight += this.weigh(value);
    this.#young.set(key, value);
    return value;
  }
}
