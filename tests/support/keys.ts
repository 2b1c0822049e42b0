import { expect } from "vitest";

const cell = (equals, hash) => `class Cell {
  label = "";
  constructor(public x: number, public y: number) {}
  moveTo(x: number) { this.x = x; }
  shift() { this.moveTo(this.x + 1); }
  rename(label: string) { this.label = label; }
  withX(x: number) { return new Cell(x, this.y); }
  set column(x: number) { this.x = x; }
  ${equals}(o: any): boolean { return o instanceof Cell && this.x === o.x && this.y === o.y; }
  ${hash}(): number { return (31 * this.x + this.y) >>> 0; }
}`;

/** A mutable value class that hashes `x` and `y`, and not `label`. */
export const CELL = cell("equals", "hashCode");
export const EFFECT_CELL = `import { Equal, Hash } from "effect";\n${cell("[Equal.symbol]", "[Hash.symbol]")}`;
export const ESFX_CELL = `import { Equatable } from "@esfx/equatable";\n${cell("[Equatable.equals]", "[Equatable.hash]")}`;

/** A sound, immutable value class whose hash may be negative. */
export const POINT = `class Point {
  constructor(readonly x: number, readonly y: number) {}
  equals(o: unknown): boolean { return o instanceof Point && this.x === o.x && this.y === o.y; }
  hashCode(): number { return (31 * this.x + this.y) | 0; }
}`;

/** Java's hash of a string: it may be negative, and "Aa" collides with "BB". */
export const HASH_TEXT = `function hashText(text: string): number {
  let h = 0;
  for (let i = 0; i < text.length; i++) h = (31 * h + text.charCodeAt(i)) | 0;
  return h;
}`;

/** Checks that there is one report, and that it underlines a part of the code which holds `text`. */
export function expectOneAt(reports, text) {
  expect(reports.map(({ underlined }) => underlined)).toEqual([expect.stringContaining(text)]);
}
