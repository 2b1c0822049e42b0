import { describe, expect, it } from "vitest";
import { JS, keyClass, ownerForms } from "../support/classes.ts";
import { lint } from "../support/lint.ts";
import { countDistinct, hashesOf, rows, ruleUnderTest } from "../support/reports.ts";
import { run, typeErrors } from "../support/run.ts";

const { report, reports, fixed } = ruleUnderTest("no-hash-precedence");
const FLAG = { fields: "x: number; y: boolean" };
const OPTIONAL = { fields: "x: number; y?: number" };
const NULLABLE = { fields: "x: number; y: Part | null", equals: "this.x === o.x && !!this.y?.equals(o.y)" };
const parenthesised = ({ suggestions }) => suggestions.find(({ id }) => id === "addParentheses").output;

describe("an operator that swallows the chain", () => {
  it.each(
    rows({
      "a flag": ["31 * this.x + this.y ? 1231 : 1237", FLAG, "conditional", "31 * this.x + (this.y ? 1231 : 1237)"],
      "a flag under XOR": ["(this.x * 397) ^ this.y ? 1 : 0", FLAG, "conditional", "(this.x * 397) ^ (this.y ? 1 : 0)"],
      "a null test": [
        "31 * this.x + this.y === null ? 0 : this.y.hashCode()",
        NULLABLE,
        "conditional",
        "31 * this.x + (this.y === null ? 0 : this.y.hashCode())",
      ],
      "a loose null test": [
        "31 * this.x + this.y != null ? this.y.hashCode() : 0",
        NULLABLE,
        "conditional",
        "31 * this.x + (this.y != null ? this.y.hashCode() : 0)",
      ],
      "a presence test": [
        "31 * this.x + this.y ? this.y.hashCode() : 0",
        NULLABLE,
        "conditional",
        "31 * this.x + (this.y ? this.y.hashCode() : 0)",
      ],
      "??": ["31 * this.x + this.y ?? 0", OPTIONAL, "fallback", "31 * this.x + (this.y ?? 0)"],
      "||": ["31 * this.x + this.y || 0", OPTIONAL, "fallback", "31 * this.x + (this.y || 0)"],
      "?? after an optional call": [
        "31 * this.x + this.y?.hashCode() ?? 0",
        NULLABLE,
        "fallback",
        "31 * this.x + (this.y?.hashCode() ?? 0)",
      ],
      "a shift before a sum": ["this.x << 16 + this.y", {}, "shift", "(this.x << 16) + this.y"],
      "Java's shift and subtract": ["this.x << 5 - this.x + this.y", {}, "shift", "(this.x << 5) - this.x + this.y"],
    }),
  )("reports %s and suggests the parentheses that were meant", (_, [hash, options, id, meant]) => {
    const found = report(keyClass(hash, options), { settings: { autofix: false } });
    expect(found.id).toBe(id);
    expect(hash).toContain(found.underlined);
    expect(parenthesised(found)).toBe(keyClass(meant, options));
    expect(typeErrors(parenthesised(found))).toEqual([]);
  });

  it("names the only results that are left", () => {
    expect(report(keyClass("31 * this.x + this.y ? 1231 : 1237", FLAG)).message).toContain("1231 or 1237");
  });

  it("fixes a member to a chain that keeps both fields", () => {
    const output = fixed(keyClass("let h = this.x; h = h * 31 + this.y ? 0 : 1; return h;", FLAG));
    expect(countDistinct(hashesOf(output, [1, true], [1, false], [2, true], [2, false]))).toBe(4);
  });

  it.each(ownerForms("31 * this.x + this.y ? 1 : 0"))("reports %s", (_, code) => {
    const found = report(code, JS);
    expect(found.id).toBe("conditional");
    const { make, hash } = run(fixed(code, JS)).exports;
    expect(hash(make(1, true))).not.toBe(hash(make(2, true)));
  });

  it.each(
    rows({
      "a loop":
        "export function hashAll(vs: any[]) { let h = 1; for (const v of vs) h = 31 * h + v ? v.hashCode() : 0; return h; }",
      "a reducer": "export const hashAll = (vs: any[]) => vs.reduce((h, v) => (31 * h + v?.hashCode() ?? 0) | 0, 1);",
      "a mistyped djb2":
        "export function hashText(s: string) { let h = 5381; for (const c of s) h = h << 5 + h + c.charCodeAt(0); return h; }",
    }),
  )("reports %s in a free function, with no fix", (_, code) => {
    const found = report(code);
    expect(found.fixable).toBe(false);
    expect(reports(parenthesised(found))).toEqual([]);
  });
});

describe("orders that mean what they say", () => {
  it.each([
    "this.x * 397 ^ this.y",
    "31 * this.x + this.y | 0",
    "31 * this.x + this.y >>> 0",
    "31 * this.x + this.y >> 0",
    "31 * this.x + this.y << 0",
    "31 * this.x + this.y & 0x7fffffff",
    "const n = 1024; return 31 * this.x + this.y & n - 1;",
    "this.x << 16 | this.y",
    "this.x << 16 ^ this.y",
    "(this.x << 5 | this.x >>> 32 - 5) ^ this.y",
    "const r = 7; return (this.x << r | this.x >>> 32 - r) ^ this.y;",
    "(this.x + this.y) * (this.x + this.y + 1) + 2 * this.y >> 1",
    "31 * this.x + (this.y ? 1 : 0)",
    "31 * this.x + (this.y || 0)",
    "(31 * this.x + this.y) || 1",
    "31 * this.x + this.y | 0 || 1",
    "this.x & 1 ? this.y : 31 * this.x + this.y",
    "this.x + 1 > this.y ? 31 * this.x + this.y : this.y",
    "this.x === 0 ? this.y : 31 * this.x + this.y",
    "let h = 31 * this.x; h += this.y ? 1 : 0; return h;",
  ])("accepts %s", (hash) => {
    expect(lint(keyClass(hash))).toEqual([]);
  });

  it.each(
    rows({
      "bytes packed by position":
        "export function hashBytes(b: Uint8Array) { let h = 0; for (let i = 0; i < 4; i++) h |= b[i] << 24 - 8 * i; return h; }",
      "a CRC step":
        "export function crcHash(b: Uint8Array) { let h = -1; for (const v of b) { h ^= v; for (let k = 0; k < 8; k++) h = h & 1 ? h >>> 1 ^ 0xedb88320 : h >>> 1; } return ~h; }",
      "code that is no hash": "export const label = (n: number, extra: number) => 31 * n + extra ? 1 : 0;",
    }),
  )("accepts %s", (_, code) => {
    expect(lint(code)).toEqual([]);
  });
});
