import { expect, it } from "vitest";
import { verdict } from "../support/lint.ts";
import { run } from "../support/run.ts";

const program = (hash) => `import { equiv } from "@thi.ng/equiv";
  export class Pair {
    constructor(readonly x: number, readonly y: number, readonly note = 0) {}
    equiv(o: unknown): boolean { return o instanceof Pair && o.x === this.x && o.y === this.y; }
    ${hash ? `hash(): number { return ${hash}; }` : ""}
  }
  const [a, b] = [new Pair(1, 2, 3), new Pair(1, 2, 4)] as any[];
  console.log(equiv(a, b), a.hash?.() === b.hash?.());`;

it.each([
  ["no hash", undefined, "true true", []],
  ["a sound hash", "(31 * this.x + this.y) | 0", "true true", []],
  ["a symmetric hash", "this.x ^ this.y", "true true", ["no-commutative-hash"]],
  [
    "a hash that reads more",
    "(31 * ((31 * this.x + this.y) | 0) + this.note) | 0",
    "true false",
    ["consistent-hash-equals"],
  ],
])("calls `equiv` on a type with %s", (_, hash, printed, rules) => {
  expect([run(program(hash)).printed, verdict(program(hash))]).toEqual([[printed], rules]);
});

it("compares arrays by their contents, so a hash must not take them by identity", () => {
  const code = `import { equiv } from "@thi.ng/equiv";
    import { hash } from "immutable";
    class Path {
      constructor(readonly steps: readonly number[]) {}
      equals(o: unknown): boolean { return o instanceof Path && equiv(this.steps, o.steps); }
      hashCode(): number { return hash(this.steps); }
    }
    const [a, b] = [new Path([1]), new Path([1])];
    console.log(a.equals(b), a.hashCode() === b.hashCode());`;
  expect([run(code).printed, verdict(code)]).toEqual([["true false"], ["consistent-hash-equals"]]);
});
