import { describe, expect, it } from "vitest";
import { CHAIN, JS, SAME_XY, effectClass, keyClass } from "../support/classes.ts";
import { lint } from "../support/lint.ts";
import { rows, ruleUnderTest } from "../support/reports.ts";

const { report, reports } = ruleUnderTest("no-hash-as-identity");
const SAME_HASH = "this.hashCode() === o.hashCode()";
const deciding = (equals, options) => keyClass(CHAIN, { equals, ...options });

describe("an equals decided by hashes alone", () => {
  it("underlines the comparison, and changes nothing", () => {
    const found = report(deciding(SAME_HASH));
    expect(found).toMatchObject({ id: "equals", underlined: SAME_HASH, fixable: false });
    expect(found.message).toMatch(/collide are equal.*Compare the fields/);
  });

  it.each(
    rows({
      "a loose comparison": deciding("o.hashCode() == this.hashCode()"),
      locals: deciding("const mine = this.hashCode(); const theirs = o.hashCode(); return mine === theirs;"),
      "an early no and nothing after": deciding("if (this.hashCode() !== o.hashCode()) return false; return true;"),
      "a shortcut on identity": deciding(`this === o || ${SAME_HASH}`),
      "an early yes": deciding(`if (${SAME_HASH}) return true; return ${SAME_XY};`),
      "a difference": deciding("this.hashCode() - o.hashCode() === 0"),
      "Object.is": deciding("Object.is(this.hashCode(), o.hashCode())"),
      "a helper": deciding("same(this, o)", {
        before: "const same = (a: Key, b: Key) => a.hashCode() === b.hashCode();",
      }),
      "Immutable's hash": deciding("hash(this) === hash(o)", { before: `import { hash } from "immutable";` }),
      "Effect's hash": effectClass(CHAIN, { equals: "Hash.hash(this) === Hash.hash(o)" }),
      "Effect's member": effectClass(CHAIN, { equals: "this[Hash.symbol]() === o[Hash.symbol]()" }),
      "a stored hash": keyClass("this.h", {
        members: "private readonly h: number;",
        construct: `this.h = ${CHAIN};`,
        equals: "this.h === o.h",
      }),
      "the hash of a string": keyClass("hash(this.s)", {
        before: `import { hash } from "immutable";`,
        fields: "s: string",
        equals: SAME_HASH,
      }),
      "the hash of its one field": keyClass("this.p.hashCode()", {
        before: `import { Path } from "./path";`,
        fields: "p: Path",
        equals: "this.p.hashCode() === o.p.hashCode()",
      }),
      "an abstract hash": `abstract class Key { abstract hashCode(): number; equals(o: Key) { return ${SAME_HASH}; } }`,
    }),
  )("reports %s, and no other rule does", (_, code) => {
    expect(lint(code).map(({ rule, id }) => `${rule}/${id}`)).toEqual(["no-hash-as-identity/equals"]);
  });

  it.each(
    rows({
      "an object literal": `const key = { x: 1, y: 2, hashCode() { return ${CHAIN}; }, equals(o) { return ${SAME_HASH}; } };`,
      "a prototype": `function Key() {}\nKey.prototype.hashCode = function () { return ${CHAIN}; };
        Key.prototype.equals = function (o) { return ${SAME_HASH}; };`,
      "a comparer":
        "const by = { hash: (v) => (31 * v.x + v.y) | 0, equals(a, b) { return this.hash(a) === this.hash(b); } };",
      "a getter": `class Key { get hashCode() { return ${CHAIN}; } equals(o) { return this.hashCode === o.hashCode; } }`,
      getHashCode: `class Key { getHashCode() { return ${CHAIN}; } equals(o) { return this.getHashCode() === o.getHashCode(); } }`,
    }),
  )("reports %s in JavaScript", (_, code) => {
    expect(report(code, JS).id).toBe("equals");
  });

  it("reports an inherited equals where it is written", () => {
    expect(report(`${deciding(SAME_HASH)}class Sub extends Key {}`).line).toBe(3);
  });
});

describe("hashes that decide nothing, or cannot collide", () => {
  it.each(
    rows({
      "an early no": deciding(`if (this.hashCode() !== o.hashCode()) return false; return ${SAME_XY};`),
      "a first conjunct": deciding(`${SAME_HASH} && ${SAME_XY}`),
      "an early no before a comparison out of sight": deciding(`${SAME_HASH} && same(this, o)`, {
        before: `import { same } from "./same";`,
      }),
      "a hash that is the one field": keyClass("this.x", { fields: "x: number", equals: SAME_HASH }),
      "a hash of one flag": keyClass("this.x ? 1231 : 1237", { fields: "x: boolean", equals: SAME_HASH }),
      "a hash of packed flags": keyClass("(this.x ? 2 : 0) | (this.y ? 1 : 0)", {
        fields: "x: boolean; y: boolean",
        equals: SAME_HASH,
      }),
      "a serial number": keyClass("this.id", {
        before: "let next = 0;",
        fields: "",
        members: "readonly id = next++;",
        equals: SAME_HASH,
      }),
      "a commit's hash":
        "class Commit { constructor(readonly hash: string) {} equals(o: Commit) { return this.hash === o.hash; } }",
      "a digest": `import { sha256 } from "./sha";
        class Block { hash(): string { return sha256(this); } equals(o: Block) { return this.hash() === o.hash(); } }`,
    }),
  )("accepts %s", (_, code) => {
    expect(reports(code)).toEqual([]);
  });
});
