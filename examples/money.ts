/** An amount in a currency. Fault: with no hash, Immutable.js compares it by identity and never calls `equals`. */
export class Money {
  constructor(
    readonly cents: number,
    readonly currency: string,
  ) {}

  equals(other: unknown): boolean {
    return other instanceof Money && this.cents === other.cents && this.currency === other.currency;
  }
}
