import { describe, expect, it } from "vitest";
import { JS, keyClass } from "../support/classes.ts";
import { fix, lint, verdict } from "../support/lint.ts";
import { fixAll, projectErrors, runAll } from "../support/programs.ts";
import { countDistinct } from "../support/reports.ts";
import { run, typeErrors } from "../support/run.ts";

const AXIS = Array.from({ length: 12 }, (_, i) => i);
const spreadOf = (make) => countDistinct(AXIS.flatMap((i) => AXIS.map((j) => make(i, j).hashCode())));

describe("a module that exports a hash function", () => {
  const fixedBeside = (code) =>
    fixAll({
      "other.ts": "export const other = 1;\nexport type Other = number;\n",
      "hashing.ts": `${code}
export function hashOfText(s: string): number {
  let h = 0;
  for (let i = 0; i < s.length; i++) h = (31 * h + s.charCodeAt(i)) | 0;
  return h;
}`,
      "key.ts": keyClass(undefined, { fields: "s: string" }),
    });

  it.each([
    "export const SEED = -1, LIMITS = { max: 2 ** 31, steps: [1, 2] } as const;",
    "export const twice = (n: number) => Math.imul(n, 2);",
    "export const identities = new WeakMap<object, number>();",
    `export type { Other } from "./other";\nexport interface Named { name: string }`,
  ])("is imported beside %s", (code) => {
    const fixed = fixedBeside(code);
    expect([fixed["key.ts"].includes("./hashing"), projectErrors(fixed)]).toEqual([true, []]);
    expect(new (runAll(fixed).Key)("a").hashCode()).toBe(31 * 17 + 97);
  });

  it.each([
    "declare const page: { body: unknown };\nexport const root = page.body;",
    "export const started = new Date();",
    "export class Registry { static all = [Math.PI]; }",
    `export * from "./other";`,
    `export { other } from "./other";`,
  ])("is not imported beside %s", (code) => {
    const output = fixedBeside(code)["key.ts"];
    expect([output.includes("./hashing"), typeErrors(output)]).toEqual([false, []]);
    expect(new (run(output).exports.Key)("a").hashCode()).toEqual(expect.any(Number));
  });
});

describe("a link to the same class", () => {
  const equals = "!!o && this.head === o.head && (this.tail ? this.tail.equals(o.tail) : !o.tail)";
  const sum = "hashCode() { return (this.head + (this.tail?.hashCode() ?? 0)) | 0; }";
  const typed = (hash) => `export class Cons {
  constructor(readonly head: number, readonly tail: Cons | null) {}
  equals(o: Cons | null): boolean { return ${equals}; }
  ${hash.replace("()", "(): number")}
}`;

  it.each([
    ["a new hash", ""],
    ["a rewritten hash", sum],
  ])("is multiplied in %s", (_, hash) => {
    const { output, remaining } = fix(typed(hash));
    const { Cons } = run(output).exports;
    expect([remaining, typeErrors(output)]).toEqual([[], []]);
    expect(spreadOf((i, j) => new Cons(i, new Cons(j, null)))).toBe(144);
  });

  it("is multiplied in JavaScript", () => {
    const code = `export class Cons {
  constructor(head, tail) { this.head = head; this.tail = tail; }
  equals(o) { return ${equals}; }
  ${sum}
}`;
    const { Cons } = run(lint(code, JS)[0].suggestions[0]?.output ?? fix(code, JS).output).exports;
    expect(spreadOf((i, j) => new Cons(i, new Cons(j, null)))).toBe(144);
  });

  it("is multiplied in a list of children", () => {
    const { output } = fix(`export class Tree {
  constructor(readonly id: number, readonly kids: readonly Tree[]) {}
  equals(o: Tree): boolean {
    return this.id === o.id && this.kids.length === o.kids.length && this.kids.every((kid, i) => kid.equals(o.kids[i]));
  }
}`);
    const { Tree } = run(output).exports;
    expect(spreadOf((i, j) => new Tree(i, [new Tree(j, [])]))).toBe(144);
  });
});

describe("a value with `equals` and no known hash", () => {
  const reportOn = (term) =>
    lint(
      `
export class Key {
  constructor(buf, v) { this.buf = Buffer.from(buf); this.v = v; }
  equals(o) { return this.v === o.v && this.buf.equals(o.buf); }
  hashCode() { return ${term} ^ this.v; }
}`,
      JS,
    )[0];

  it("keeps what the author read of it", () => {
    const { fixable, suggestions } = reportOn("this.buf.readInt32LE(0)");
    const { Key } = run(suggestions[0].output).exports;
    expect([fixable, spreadOf((i, j) => new Key([i, j, 0, 0], 1))]).toEqual([false, 144]);
  });

  it("gets no suggestion that loses it", () => {
    expect(reportOn("(this.buf ? this.buf.readInt32LE(0) : 0)")).toMatchObject({ fixable: false, suggestions: [] });
  });
});

it("a new JavaScript hash takes a missing field that `equals` looks into", () => {
  const code = "export class Email { equals(o) { return this.addr.toLowerCase() === o.addr.toLowerCase(); } }";
  expect(new (run(fix(code, JS).output).exports.Email)().hashCode()).toEqual(expect.any(Number));
});

describe("a write to what `clone` returns", () => {
  const verdictOn = (clone) =>
    verdict(
      `export class Opt {
  constructor(a, b) { this.a = a; this.b = b; }
  clone() { ${clone} }
  withA(a) { const c = this.clone(); c.a = a; return c; }
  equals(o) { return this.a === o.a && this.b === o.b; }
  hashCode() { return (Math.imul(this.a, 92821) + this.b) | 0; }
}`,
      JS,
    );

  it.each(["return new Opt(this.a, this.b);", "const c = new Opt(0, this.b); c.a = this.a; return c;"])(
    "is construction after `%s`",
    (clone) => expect(verdictOn(clone)).toEqual([]),
  );

  it.each(["return this;", "if (this.b) return this; return new Opt(this.a, this.b);"])(
    "is a change after `%s`",
    (clone) => expect(verdictOn(clone)).toEqual(["no-mutable-hash-field"]),
  );
});

describe("a sum over a list that is compared by position", () => {
  const verdictOn = (construction) =>
    verdict(`export class Tags {
  private readonly t: readonly number[];
  constructor(t: number[]) { ${construction} }
  equals(o: Tags) { return this.t.length === o.t.length && this.t.every((x, i) => x === o.t[i]); }
  hashCode() { let h = 0; for (const x of this.t) h = (h + Math.imul(x ^ (x >>> 15), 0x85ebca6b)) | 0; return h; }
}`);

  it.each([
    "this.t = [...t].sort((a, b) => a - b);",
    "this.t = Object.freeze(t.toSorted());",
    "const copy = t.slice(); copy.sort(); this.t = copy;",
    "t.sort(); this.t = t;",
  ])("is right after `%s`", (construction) => expect(verdictOn(construction)).toEqual([]));

  it.each(["this.t = [...t];", "this.t = t; console.log([...t].sort());"])("is reported after `%s`", (construction) =>
    expect(verdictOn(construction)).toEqual(["no-commutative-hash"]),
  );
});

it.each([
  ["Pair", 0],
  ["PairImpl", 1],
])("a hash whose `this` is a %s reads only what that type has", (self, offered) => {
  const code = `interface Pair { readonly x: number; readonly y: number }
    interface PairImpl extends Pair { readonly z: number }
    export const Proto = {
      equals(this: PairImpl, o: PairImpl) { return this.x === o.x && this.y === o.y && this.z === o.z; },
      hashCode(this: ${self}) { return 1; },
    };`;
  const [{ fixable, suggestions }] = lint(code);
  expect(Number(fixable) + suggestions.length).toBe(offered);
});

describe("the author's function that the old hash no longer calls", () => {
  const HASH_TEXT = `function hashText(text) {
    let h = 0;
    for (let i = 0; i < text.length; i++) h = (31 * h + text.charCodeAt(i)) | 0;
    return h;
  }`;
  const dropping = (compared) => `${HASH_TEXT}
  export class Key {
    constructor(x, y) { this.x = x; this.y = y; }
    equals(o) { return o instanceof Key && ${compared}; }
    hashCode() { return (this.x ? 1 : 0) ^ hashText(this.y); }
  }`;

  it("stays for a new helper that calls it", () => {
    const { Key } = run(fix(dropping("this.x === o.x"), JS).output).exports;
    expect(new Key("a", "b").hashCode()).toBe(new Key("a", "c").hashCode());
  });

  it("stays for another class whose fix starts to call it", () => {
    const code = `${dropping("!this.x === !o.x")}
    export class Name {
      constructor(text) { this.text = text; }
      equals(o) { return o instanceof Name && this.text.toLowerCase() === o.text.toLowerCase(); }
    }`;
    const { Name } = run(fix(code, JS).output).exports;
    expect(new Name("a").hashCode()).toBe(new Name("A").hashCode());
  });
});

it("no chain is offered that keeps a list's length and drops its items", () => {
  const code = `import { nth, size, same, hashOf } from "unseen";
    export class Key {
      constructor(readonly count: number, readonly list: unknown) {}
      equals(o: Key) {
        if (this.count !== o.count) return false;
        for (let i = 0; i < this.count; i++) if (!same(nth(i, this.list), nth(i, o.list))) return false;
        return true;
      }
      hashCode() {
        let h = 1;
        for (let i = 0; i < this.count; i++) h = 31 * h + (hashOf(nth(i, this.list)) | 0);
        return h;
      }
    }`;
  const reports = lint(code);
  expect(reports.map(({ rule }) => rule)).toEqual(["no-hash-overflow"]);
  expect(reports[0].suggestions.map(({ id }) => id)).not.toContain("useChain");
});

it.each([
  ["3.1.6", false],
  ["5.0.0", true],
])("under TypeScript %s, a fix that needs `??` is offered: %s", (typescript, isOffered) => {
  const code = keyClass(undefined, { fields: "x: number | undefined" });
  const files = { "package.json": JSON.stringify({ devDependencies: { typescript } }) };
  expect(lint(code, { files })[0].fixable).toBe(isOffered);
});

it("a field whose accessor is documented as a number needs only the number helper", () => {
  const code = `export class Span {
    constructor(seconds) { this._seconds = parse(seconds); }
    /** @return {Number} the whole seconds */
    seconds() { return this._seconds; }
    equals(o) { return o instanceof Span && this.seconds() === o.seconds(); }
  }`;
  expect(fix(code, JS).output.match(/function \w+/g)).toEqual(["function hashNumber"]);
});

it("keeps the author's guard around their own function in JavaScript", () => {
  const code = `function hashText(text) {
      let h = 0;
      for (let i = 0; i < text.length; i++) h = (31 * h + text.charCodeAt(i)) | 0;
      return h;
    }
    export class Key {
      constructor(x, y) { this.x = x; this.y = y; }
      equals(o) { return o instanceof Key && this.x === o.x && this.y === o.y; }
      hashCode() { return (this.x == null ? 0 : hashText(this.x)) ^ this.y; }
    }`;
  const { output } = fix(code, JS);
  const { Key } = run(output).exports;
  expect(output).toContain("let h = 17");
  expect(new Key(null, 1).hashCode()).not.toBe(new Key(null, 2).hashCode());
});
