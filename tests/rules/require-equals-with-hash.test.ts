import { describe, expect, it } from "vitest";
import { CHAIN, JS, SAME_XY, keyClass } from "../support/classes.ts";
import { verdict } from "../support/lint.ts";
import { rows, ruleUnderTest } from "../support/reports.ts";

const { report, reports } = ruleUnderTest("require-equals-with-hash");
const BODY = `() { return ${CHAIN}; }`;
const alone = (hash, options) => keyClass(hash, { equals: false, ...options });

describe("a structural hash with no equality", () => {
  it("names the class and its fields, at the hash member", () => {
    const found = report(alone(CHAIN));
    expect(found).toMatchObject({ underlined: "hashCode", fixable: false });
    expect(found.message).toMatch(/`Key` hashes `x` and `y` but has no `equals`/);
  });

  it("is reported by strict alone", () => {
    expect(verdict(alone(CHAIN))).toEqual([]);
    expect(verdict(alone(CHAIN), { preset: "strict" })).toEqual(["require-equals-with-hash"]);
  });

  it.each(
    rows({
      "a class expression": [`const Key = class { hashCode${BODY} };`, "equals"],
      "an object literal": [`const key = { x: 1, y: 2, hashCode${BODY} };`, "equals"],
      "a prototype": [`function Key() {}\nKey.prototype.hashCode = function ${BODY};`, "equals"],
      "an arrow property": [`class Key { hashCode = () => ${CHAIN}; }`, "equals"],
      "a getter": [`class Key { get hashCode${BODY} }`, "equals"],
      "a cached hash": [`class Key { hashCode() { return (this.memo ??= ${CHAIN}); } }`, "equals"],
      "a visible base with none": [`class Base {}\nclass Key extends Base { hashCode${BODY} }`, "equals"],
      "only a static equals": [`class Key { static equals(a, b) { return a.x === b.x; } hashCode${BODY} }`, "equals"],
      getHashCode: [`class Key { getHashCode${BODY} }`, "equals"],
      GetHashCode: [`class Key { GetHashCode${BODY} }`, "Equals"],
      Effect: [`import { Hash } from "effect";\nclass Key { [Hash.symbol]${BODY} }`, "Equal.symbol"],
      "@esfx/equatable": [
        `import { Equatable } from "@esfx/equatable";\nclass Key { [Equatable.hash]${BODY} }`,
        "Equatable.equals",
      ],
    }),
  )("reports %s, naming the protocol's member", (_, [code, member]) => {
    expect(report(code, JS).message).toContain(member);
  });

  it("reports a base class once, and not its subclasses", () => {
    expect(report(`${alone(CHAIN)}class Sub extends Key {}`).message).toContain("`Key`");
  });
});

describe("an equality that is there, or not needed", () => {
  it.each(
    rows({
      "its own": keyClass(CHAIN),
      "identity equality": keyClass(CHAIN, { equals: "this === o" }),
      "an inherited one": `${keyClass(CHAIN)}class Sub extends Key { hashCode() { return this.x | 0; } }`,
      "an imported base": `import { Base } from "./base";\nclass Key extends Base { hashCode${BODY} }`,
      "an Immutable Record": `import { Record } from "immutable";\nclass Key extends Record({ x: 0, y: 0 }) { hashCode${BODY} }`,
      "an abstract one": `abstract class Key { abstract equals(o: unknown): boolean; hashCode${BODY} }`,
      "one on the prototype": `class Key { hashCode${BODY} }\nKey.prototype.equals = function (o) { return ${SAME_XY}; };`,
      "one taken from an import": `import { same } from "./same";\nclass Key { equals = same; hashCode${BODY} }`,
      "a spread that may hold one": `import { base } from "./base";\nconst key = { ...base, hashCode${BODY} };`,
      "a serial number": alone("this.id", { before: "let next = 0;", members: "readonly id = next++;" }),
      "a remembered random hash": alone("return (this.id ??= (Math.random() * 1e9) | 0);", {
        members: "private id?: number;",
      }),
      "a constant": alone("7"),
      "a free function": "export const hashCode = (p: any) => (31 * p.x + p.y) | 0;",
      "a static utility": "class Points { static hashCode(p: any) { return (31 * p.x + p.y) | 0; } }",
    }),
  )("accepts %s", (_, code) => {
    expect(reports(code)).toEqual([]);
  });
});
