import { Map } from "immutable";

class Slot {
  constructor(
    readonly room: number,
    public hour: number,
  ) {}

  equals(other: unknown): boolean {
    return other instanceof Slot && this.room === other.room && this.hour === other.hour;
  }

  hashCode(): number {
    return (31 * this.room + this.hour) | 0;
  }
}

/** Books a meeting, moves it and looks it up. Fault: the slot changes while it is a key, so the map loses it. */
export function movedMeeting(): string | undefined {
  let bookings = Map<Slot, string>();
  for (let room = 1; room <= 10; room++) bookings = bookings.set(new Slot(room, 8), "cleaning");

  const slot = new Slot(4, 10);
  bookings = bookings.set(slot, "design review");
  slot.hour = 14;
  return bookings.get(slot);
}
