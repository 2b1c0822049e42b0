import type { File } from "./file.js";

/** Remembers a result for as long as its key lives. */
export function memo<Key extends object, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const results = new WeakMap<Key, { value: Value }>();
  return (key) => {
    let result = results.get(key);
    if (!result) {
      result = { value: compute(key) };
      results.set(key, result);
    }
    return result.value;
  };
}

const filled: (() => void)[] = [];

/**
 * Remembers a result for the file being linted. Files are linted one at a time, so one slot is enough,
 * and it costs far less than a weak map's entry for every file.
 */
export function perFile<Value>(compute: (file: File) => Value): (file: File) => Value {
  let slot: { file: File; value: Value } | undefined;
  const clear = (): void => {
    slot = undefined;
  };
  return (file) => {
    if (slot?.file !== file) {
      slot = { file, value: compute(file) };
      filled.push(clear);
    }
    return slot.value;
  };
}

/** Lets go of all that is remembered about the last file. */
export function forgetFile(): void {
  for (const clear of filled.splice(0)) clear();
}

export function ensure<Key, Value>(map: Map<Key, Value>, key: Key, create: () => NoInfer<Value>): Value {
  const known = map.get(key);
  if (known !== undefined) return known;
  const value = create();
  map.set(key, value);
  return value;
}

export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) ensure(groups, keyOf(item), () => []).push(item);
  return groups;
}

export function uniqueBy<Item>(items: Iterable<Item>, keyOf: (item: Item) => unknown): Item[] {
  const seen = new Set<unknown>();
  return [...items].filter((item) => {
    const key = keyOf(item);
    return !seen.has(key) && seen.add(key);
  });
}
