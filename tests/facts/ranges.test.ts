import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { cannotCollide } from "../../src/utils/facts/range/injectivity.ts";
import { rangeOf } from "../../src/utils/facts/range/range.ts";
import { keyClass } from "../support/classes.ts";
import { askAboutHash } from "../support/facts.ts";

const FIELDS = "x: number; y: number; on: boolean; s: string; when: Date; suit: Suit; items: number[]; part: Part";
const before = `import { hash } from "immutable";\nimport { Hash } from "effect";\nimport { unseen, hashText } from "./other";\nenum Suit { A, B, C }\nconst LIMIT = 10;`;
const classOf = (hash, options) => keyClass(hash, { fields: FIELDS, before, equals: false, ...options });
const range = (hash, options) => askAboutHash(classOf(hash, options), ({ file, result }) => rangeOf(file, result));
const loop = (start, step) => `let h = ${start}; for (const v of this.items) h = ${step}; return h;`;

const [MIN, MAX, UMAX, COUNT] = [-(2 ** 31), 2 ** 31 - 1, 2 ** 32 - 1, 2 ** 20];
const [BYTE, NIBBLE] = ["(this.x & 255)", "(this.y & 15)"];

describe("the range of a value", () => {
  // Its bounds, which of `integer`, `signed` and `unseen` hold, and the magnitude that it reaches.
  it.each([
    ["7", 7, 7, "integer", 7],
    ["-7", -7, -7, "integer signed", 7],
    ["0.5", 0.5, 0.5, "", 0.5],
    ["LIMIT", 10, 10, "integer", 10],
    ["this.x", -Infinity, Infinity, "", 1],
    ["-this.x", -Infinity, Infinity, "", 1],
    ["+this.on", 0, 1, "integer", 1],
    ["+!this.x", 0, 1, "integer", 1],
    ["+(this.x < this.y)", 0, 1, "integer", 1],
    ["this.suit", 0, COUNT, "integer", 1],
    ["this.s.length", 0, COUNT, "integer", 1],
    ["this.s.charCodeAt(0)", 0, 0xffff, "integer", 0xffff],
    ["this.s.codePointAt(0)", 0, 0x10ffff, "integer", 0x10ffff],
    ["this.when.getTime()", -8.64e15, 8.64e15, "integer", 2 ** 40],
    ["this.when.getDay()", -Infinity, Infinity, "unseen", 1],
    ["this.s", -Infinity, Infinity, "unseen", 1],
    ["unseen(this.x)", -Infinity, Infinity, "unseen", 1],
    ["unseen", -Infinity, Infinity, "unseen", 1],
    ["1 + unseen(this.x)", -Infinity, Infinity, "unseen", 2],
    ["NaN", -Infinity, Infinity, "unseen", 1],
    ["hashText(this.s)", MIN, MAX, "integer", 2 ** 31],
    ["hash(this.s)", MIN, MAX, "integer signed", 2 ** 31],
    ["this.part.hashCode()", MIN, MAX, "integer signed", 2 ** 31],
    ["this.x | 0", MIN, MAX, "integer signed", 2 ** 31],
    ["~this.x", MIN, MAX, "integer signed", 2 ** 31],
    [`~-${BYTE}`, MIN, MAX, "integer signed", 2 ** 31],
    [`~~${BYTE}`, 0, 255, "integer", 255],
    ["this.x >>> 0", 0, UMAX, "integer", UMAX],
    ["this.x >>> 24", 0, 255, "integer", UMAX / 2 ** 24],
    ["this.x >> 24", -128, 127, "integer signed", 128],
    ["this.x >> this.y", MIN, MAX, "integer signed", 2 ** 31],
    [`${BYTE} >> 4`, 0, 15, "integer", 255 / 16],
    [`${BYTE} << 4`, 0, 4080, "integer", 4080],
    [`${BYTE} << 24`, MIN, MAX, "integer signed", 2 ** 31],
    [`${BYTE} << ${NIBBLE}`, MIN, MAX, "integer signed", 2 ** 31],
    ["(this.x & 0x7fffffff) << 0", 0, MAX, "integer", MAX],
    ["this.x << 4", MIN, MAX, "integer signed", 2 ** 31],
    [`${BYTE} & ${NIBBLE}`, 0, 15, "integer", 15],
    ["this.x & this.y", MIN, MAX, "integer signed", 2 ** 31],
    [`${BYTE} | ${NIBBLE}`, 0, 255, "integer", 270],
    [`${BYTE} ^ this.y`, MIN, MAX, "integer signed", 2 ** 31],
    [`${BYTE} + ${NIBBLE}`, 0, 270, "integer", 270],
    [`${BYTE} + 0.5`, 0.5, 255.5, "", 255.5],
    [`${BYTE} - ${NIBBLE}`, -15, 255, "integer signed", 270],
    [`${BYTE} - 0`, 0, 255, "integer", 255],
    [`(${BYTE} + 20) - ${NIBBLE}`, 5, 275, "integer", 290],
    [`(${BYTE} + 2) * (${NIBBLE} + 3)`, 6, 4626, "integer", 4626],
    [`(${BYTE} - 5) * (${NIBBLE} - 3)`, -750, 3000, "integer signed", 4680],
    [`(${BYTE} - 200) * (${NIBBLE} - 12)`, -660, 2400, "integer signed", 12_285],
    [`(${BYTE} - 200) * (${NIBBLE} - 3)`, -2400, 660, "integer signed", 8190],
    [`${BYTE} / 2`, 0, 127.5, "", 127.5],
    [`${BYTE} / 0`, -Infinity, Infinity, "", 1],
    [`${BYTE} / (${NIBBLE} + 1)`, -Infinity, Infinity, "", 1],
    ["unseen(this.x) / this.y", -Infinity, Infinity, "unseen", 1],
    [`${BYTE} ** 2`, -Infinity, Infinity, "unseen", 1],
    [`${BYTE} % 10`, 0, 9, "integer", 9],
    [`${BYTE} % -10`, 0, 9, "integer", 9],
    [`${NIBBLE} % 100`, 0, 15, "integer", 15],
    [`(-1 - ${NIBBLE}) % 100`, -16, 0, "integer signed", 16],
    [`${BYTE} % ${NIBBLE}`, 0, 14, "integer unseen", 14],
    ["this.x % 10", -10, 10, "", 10],
    ["unseen(this.x) % 10", -10, 10, "unseen", 10],
    ["(this.x | 0) % 10", -9, 9, "integer signed", 9],
    ["(((this.x | 0) % 10) + 10) % 10", 0, 9, "integer", 9],
    [`(((this.x | 0) % ${NIBBLE}) + ${NIBBLE}) % ${NIBBLE}`, 0, 14, "integer unseen", 14],
    [`(((this.x | 0) % ${NIBBLE}) - ${NIBBLE}) % ${NIBBLE}`, -14, 14, "integer signed unseen", 14],
    [`((this.x | 0) + ${BYTE}) % ${NIBBLE}`, -14, 14, "integer signed unseen", 14],
    [`(${NIBBLE} + ((this.x | 0) % ${NIBBLE})) % ${NIBBLE}`, 0, 14, "integer unseen", 14],
    [`(${BYTE} - 3 + ${NIBBLE}) % ${NIBBLE}`, 0, 14, "integer unseen", 14],
    [`((this.x | 0) + ${NIBBLE}) % ${NIBBLE}`, -14, 14, "integer signed unseen", 14],
    ["Math.imul(this.x, 31)", MIN, MAX, "integer signed", 2 ** 31],
    ["Math.abs(this.x | 0)", 0, 2 ** 31, "integer", 2 ** 31],
    [`Math.floor(${BYTE} / 2)`, 0, 128, "integer", 127.5],
    [`Math.ceil(${BYTE} / 2)`, 0, 128, "integer", 127.5],
    [`Math.round(${BYTE} / 2)`, 0, 128, "integer", 127.5],
    [`Math.trunc(${BYTE} / 2)`, 0, 128, "integer", 127.5],
    [`Math.min(${BYTE}, ${NIBBLE} + 1)`, 0, 16, "integer", 16],
    [`Math.min(this.x | 0, ${NIBBLE})`, MIN, 15, "integer signed", 2 ** 31],
    ["Math.max(this.x | 0, 0)", 0, MAX, "integer", MAX],
    ["Math.sqrt(this.x)", -Infinity, Infinity, "unseen", 1],
    ["this.on ? 1231 : 1237", 1231, 1237, "integer", 1237],
    ["this.on ? this.x | 0 : 0", MIN, MAX, "integer signed", 2 ** 31],
    ["this.y === 1 ? this.x | 0 : 0", MIN, MAX, "integer signed", 2 ** 31],
    ["this.y < 0 ? this.x | 0 : 0", MIN, MAX, "integer", 2 ** 31],
    ["this.x > 9 ? 9 : this.x", -Infinity, Infinity, "unseen", 9],
    ["for (const v of this.items) if (v) return 5; return 9;", 0, 9, "integer", 9],
    [loop(1, "(31 * h + v) | 0"), MIN, MAX, "integer signed", 2 ** 31],
    [loop(1, "(31 * h + v) >>> 0"), 0, UMAX, "integer", UMAX],
    [loop(0, "h ^ (v & 255)"), 0, 255, "integer", 510],
    [loop(0, "h + (v & 255)"), 0, Infinity, "integer", 255],
    [loop(0, "h - (v & 255)"), -Infinity, Infinity, "integer signed", 256],
    [loop(0, "h + v"), -Infinity, Infinity, "", 2],
  ])("%s", (hash, min, max, traits, reach) => {
    const found = range(hash);
    const held = ["integer", "signed", "unseen"].filter((trait) => found[trait]).join(" ");
    expect([found.min + 0, found.max + 0, held, found.reach]).toEqual([min, max, traits, reach]);
  });

  it("is unseen for a field that some code computed", () => {
    expect(range("this.z", { members: "readonly z: number;", construct: "this.z = unseen(x);" }).unseen).toBe(true);
    expect(range("this.nameHash", { fields: "nameHash: number" }).unseen).toBe(true);
  });

  it.each([
    ["this.n >>> 0", { min: 0, max: UMAX, signed: false }],
    ["this.n & 255", { min: 0, max: 255, signed: false }],
    ["Math.abs(this.n)", { min: 0, max: UMAX, signed: false }],
    ["this.n", { min: MIN, max: MAX, signed: false }],
  ])("follows another class's hash of %s", (inner, expected) => {
    const before = `class Inner { constructor(readonly n: number) {} hashCode() { return ${inner}; } }`;
    const code = keyClass("this.inner.hashCode()", { fields: "inner: Inner", before });
    expect(askAboutHash(code, ({ file, result }) => rangeOf(file, result))).toMatchObject(expected);
  });

  it("holds for what the code computes", () => {
    const OPERATORS = ["+", "-", "*", "%", "&", "|", "^", "<<", ">>", ">>>"];
    const { expression } = fc.letrec((tie) => ({
      expression: fc.oneof(
        { maxDepth: 3 },
        fc.constantFrom("this.x", "(this.x | 0)", BYTE, NIBBLE, "3", "(-5)", "31", "0.5"),
        fc
          .tuple(tie("expression"), fc.constantFrom(...OPERATORS), tie("expression"))
          .map((parts) => `(${parts.join(" ")})`),
        fc
          .tuple(fc.constantFrom("-", "~", "~~", "Math.abs", "Math.round"), tie("expression"))
          .map(([f, a]) => `(${f}(${a}))`),
        fc
          .tuple(fc.constantFrom("min", "max"), tie("expression"), tie("expression"))
          .map(([f, a, b]) => `Math.${f}(${a}, ${b})`),
      ),
    }));
    const values = [0, 1, -1, 15, 255, 0.5, -2.5, MAX, MIN, 2 ** 40 + 7];
    for (const hash of fc.sample(expression, { seed: 1, numRuns: 300 })) {
      const { min, max, integer } = range(hash);
      const compute = new Function(`return ${hash};`);
      const results = values.flatMap((x) => values.map((y) => compute.call({ x, y }))).filter(Number.isFinite);
      expect(
        results.filter((value) => value < min || value > max || (integer && value % 1 !== 0)),
        hash,
      ).toEqual([]);
    }
  });
});

describe("whether a hash can collide", () => {
  const isExact = (hash, options) =>
    askAboutHash(classOf(hash, options), ({ file, result }) => cannotCollide(file, result));

  it.each([
    "this.x",
    `${BYTE} * 16 + ${NIBBLE}`,
    `16 * ${BYTE} + ${NIBBLE} + 7`,
    `${BYTE} * -16 + ${NIBBLE}`,
    `(${BYTE} << 4) | ${NIBBLE}`,
    `(${NIBBLE} ^ (${BYTE} << 4)) >>> 0`,
    `${BYTE} * 3 + this.suit`,
    `${BYTE} * 2 + (this.on ? 1 : 0)`,
    `${NIBBLE} + (this.on ? 20 : 4)`,
    "((this.x & 0xffff) << 16) | (this.y & 0xffff)",
  ])("cannot for %s", (hash) => expect(isExact(hash)).toBe(true));

  it.each([
    "this.part.hashCode()",
    "this.x * 16 + this.y",
    `${BYTE} * 15 + ${NIBBLE}`,
    `(${BYTE} << 3) | ${NIBBLE}`,
    `${BYTE} * 2 + this.suit`,
    `${BYTE} * ${NIBBLE}`,
    `${BYTE} % 7`,
    `${BYTE} >> 4`,
    `${NIBBLE} + (this.on ? 19 : 4)`,
    `${BYTE} * 16 + ${NIBBLE} % 3`,
    "((this.x & 0x1ffff) << 16) | (this.y & 0xffff)",
  ])("can for %s", (hash) => expect(isExact(hash)).toBe(false));

  it("takes the bounds that construction gives a field", () => {
    const options = (low) => ({ members: "readonly low: number;", construct: `this.low = ${low};` });
    expect(isExact(`${BYTE} * 16 + this.low`, options("y & 15"))).toBe(true);
    expect(isExact(`${BYTE} * 16 + this.low`, options("y & 31"))).toBe(false);
  });
});
