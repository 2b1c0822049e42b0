import { HashMap, Option, pipe } from "effect";

/** Fault: the two numbers touch, so row 1, seat 12 and row 11, seat 2 are both "112". */
const seatKey = (row: number, seat: number): string => `${row}${seat}`;

/** Sells row 1, seat 12, and looks up row 11, seat 2. */
export function unsoldSeat(): string | undefined {
  const seats = pipe(HashMap.empty<string, string>(), HashMap.set(seatKey(1, 12), "sold"));
  return Option.getOrUndefined(HashMap.get(seats, seatKey(11, 2)));
}
