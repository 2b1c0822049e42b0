import { expect, it } from "vitest";
import { verdict } from "../support/lint.ts";
import { run } from "../support/run.ts";

const program = (hash, rest, modifier = "readonly") => `import { Array2DHashSet, MurmurHash } from "antlr4ts/misc";
  class Span {
    constructor(${modifier} from: number, readonly to: number, readonly note = 0) {}
    equals(o: unknown): boolean { return o instanceof Span && o.from === this.from && o.to === this.to; }
    hashCode(): number { return ${hash}; }
  }
  const spans = new Array2DHashSet<Span>(), span = new Span(1, 2);
  spans.add(span);
  ${rest}`;
const murmur = (...fields) =>
  `MurmurHash.finish(${fields.reduce((h, field) => `MurmurHash.update(${h}, this.${field})`, "MurmurHash.initialize()")}, 2)`;
const FIND = "console.log(spans.contains(new Span(1, 2, 5)));";

it.each([murmur("from", "to"), "MurmurHash.hashCode([this.from, this.to])"])("finds a key hashed by %s", (hash) => {
  const code = program(hash, FIND);
  expect([run(code).printed, verdict(code)]).toEqual([["true"], []]);
});

it("loses a key whose hash reads more than equals", () => {
  const code = program(murmur("from", "to", "note"), FIND);
  expect([run(code).printed, verdict(code)]).toEqual([["false"], ["consistent-hash-equals"]]);
});

it("loses a key that changes", () => {
  const code = program(murmur("from", "to"), "span.from = 7; console.log(spans.contains(span));", "public");
  expect(run(code).printed).toEqual(["false"]);
  expect(verdict(code)).toContain("no-key-mutation");
});

it("gives hashes that may be negative", () => {
  const code = `import { MurmurHash } from "antlr4ts/misc";
    export const pick = (n: number) => ["a", "b", "c"][MurmurHash.hashCode([n]) % 3];`;
  expect(Array.from({ length: 20 }, (_, n) => run(code).exports.pick(n))).toContain(undefined);
  expect(verdict(code)).toEqual(["no-negative-hash-index"]);
});
