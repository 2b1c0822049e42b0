import { describe, expect, it } from "vitest";
import { keyClass } from "../support/classes.ts";
import { lint, verdict } from "../support/lint.ts";
import { run } from "../support/run.ts";

const textHash = (step, before = "") =>
  `${before}export function hashText(s: string): number { let h = 0; for (let i = 0; i < s.length; i++) { const c = s.charCodeAt(i); ${step} } return h; }`;

describe("a total that is shifted out", () => {
  it.each([
    "h = ((h << 5) + c) | 0;",
    "h = (h * 256 + c) | 0;",
    "h = Math.imul(h, 32) ^ c;",
    "h = (h * 10 + c) >>> 0;",
  ])("is reported for %s", (step) => {
    const [report, ...others] = lint(textHash(step));
    expect([report.id, others]).toEqual(["shiftedOut", []]);
    const { hashText } = run(textHash(step)).exports;
    const tail = "x".repeat(Number(/only (\d+) items/.exec(report.message)[1]) - 1);
    expect(hashText(`ax${tail}`)).toBe(hashText(`bx${tail}`));
    expect(hashText(`a${tail}`)).not.toBe(hashText(`b${tail}`));
  });

  it.each([
    ["h = ((h << 5) - h + c) | 0;"],
    ["h = ((h << 5) | (h >>> 27)) ^ c;"],
    ["h = (h * 256 + c) % 1000000007;"],
    ["h = (h << 4) + c; const top = h & 0xf0000000; h = (h ^ (top >>> 24)) & ~top;"],
    ["h = ((h << 1) + GEAR[c & 255]!) >>> 0;", "declare const GEAR: number[];"],
  ])("is not reported for %s", (step, before) => {
    expect(verdict(textHash(step, before))).toEqual([]);
  });
});

describe("a step that ORs", () => {
  const parts = (hash) => keyClass(hash, { fields: "x: Part; y: Part" });

  it.each([textHash("h = (h * 31) | c;"), parts("(this.x.hashCode() * 31) | (0 + this.y.hashCode())")])(
    "is reported in %s",
    (code) => {
      expect(lint(code)).toMatchObject([{ id: "saturated" }]);
    },
  );

  it.each([
    parts("(this.x.hashCode() * 31 + this.y.hashCode()) | 0"),
    keyClass("(this.x * 65536) | (this.y & 0xffff)"),
  ])("is not reported in %s", (code) => {
    expect(verdict(code)).toEqual([]);
  });
});
