/** A ticket, the same one at any revision. Fault: the hash reads the revision, so an edited ticket is lost. */
export class Ticket {
  constructor(
    readonly id: number,
    readonly revision: number,
  ) {}

  equals(other: unknown): boolean {
    return other instanceof Ticket && this.id === other.id;
  }

  hashCode(): number {
    return (31 * this.id + this.revision) | 0;
  }
}
