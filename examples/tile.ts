/** A square of a game board. Fault: XOR gives the whole board a handful of hashes, so lookups are slow. */
export class Tile {
  constructor(
    readonly x: number,
    readonly y: number,
  ) {}

  equals(other: unknown): boolean {
    return other instanceof Tile && this.x === other.x && this.y === other.y;
  }

  hashCode(): number {
    return this.x ^ this.y;
  }
}
