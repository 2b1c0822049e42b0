const PART = `export class Part {
  constructor(readonly n: number) {}
  equals(o: unknown): boolean { return o instanceof Part && this.n === o.n; }
  hashCode(): number { return this.n | 0; }
}`;

/** A sound hash of `x` and `y`, and the equality that goes with it. */
export const CHAIN = "(31 * this.x + this.y) | 0";
export const SAME_XY = "this.x === o.x && this.y === o.y";

export const JS = { filename: "file.js" };

const bodyOf = (text) => (/\b(return|throw)\b/.test(text) ? text : `return ${text};`);

function compare(name, type) {
  const [mine, theirs] = [`this.${name}`, `o.${name}`];
  if (type === "Part") return `${mine}.equals(${theirs})`;
  if (!type.endsWith("[]")) return `${mine} === ${theirs}`;
  const item = type.endsWith("Part[]") ? `v.equals(${theirs}[i])` : `v === ${theirs}[i]`;
  return `${mine}.length === ${theirs}.length && ${mine}.every((v, i) => ${item})`;
}

function partsOf({ fields = "x: number; y: number", equals }) {
  const declared = fields.split("; ").filter(Boolean);
  const parameters = declared.map((text) => (/^(public|private|protected) /.test(text) ? text : `readonly ${text}`));
  const comparisons = declared.map((text) => compare(.../(\w+)\??: (.*)/.exec(text).slice(1)));
  const test = equals ?? (comparisons.join(" && ") || "true");
  const isBody = bodyOf(test) === test;
  return {
    parameters: parameters.join(", "),
    comparison: isBody ? `if (!(o instanceof Key)) return false; ${test}` : `return o instanceof Key && (${test});`,
  };
}

function assemble(before, heading, members) {
  const lines = members.filter(Boolean).map((member) => `  ${member}`);
  const text = [`export class Key${heading} {`, ...lines, "}"].join("\n");
  return [before, /\bPart\b/.test(text) && PART, text, ""].filter((part) => typeof part === "string").join("\n");
}

/**
 * The TypeScript source of an exported class `Key`, with `hash` as the expression or body of its `hashCode`, if any.
 *
 * - `fields`: parameter properties, separated by "; ". Each is `readonly` unless it has an access modifier.
 *   The type `Part` is a sound value class around one number.
 * - `equals`: an expression or body over `this` and `o`, or `false` for no member. By default it compares each field
 *   with its namesake, and arrays by position.
 * - `members`, `construct`, `before`: more members, the constructor's body, and code above the class.
 */
export function keyClass(hash, options = {}) {
  const { parameters, comparison } = partsOf({ ...options, equals: options.equals || undefined });
  return assemble(options.before, "", [
    options.members,
    `constructor(${parameters}) {${options.construct ? ` ${options.construct} ` : ""}}`,
    options.equals !== false && `equals(o: unknown): boolean { ${comparison} }`,
    hash && `hashCode(): number {\n    ${bodyOf(hash)}\n  }`,
  ]);
}

/** The same class under Effect's protocol. */
export function effectClass(hash, options = {}) {
  const { parameters, comparison } = partsOf(options);
  return assemble(options.before ?? `import { Equal, Hash } from "effect";`, "", [
    options.members,
    `constructor(${parameters}) {${options.construct ? ` ${options.construct} ` : ""}}`,
    `[Equal.symbol](o: unknown): boolean { ${comparison} }`,
    hash && `[Hash.symbol](): number {\n    ${bodyOf(hash)}\n  }`,
  ]);
}

/**
 * Every way of owning an equality and a hash, as untyped JavaScript over the fields `x` and `y`, from two expressions.
 * Each row is a name and a module that exports `make(x, y)`, `same(a, b)` and `hash(a)`.
 */
export function ownerForms(hash, equals = SAME_XY) {
  const init = "constructor(x, y) { this.x = x; this.y = y; }";
  const members = (eq, h) => `${eq}(o) { return ${equals}; }\n${h}() { return ${hash}; }`;
  const pair = members("equals", "hashCode");
  const api = (same = "a.equals(b)", hashOfA = "a.hashCode()", make = "new Key(x, y)") =>
    `\nexport const make = (x, y) => (${make}), same = (a, b) => ${same}, hash = (a) => ${hashOfA};\n`;
  const named = (eq, h, imports = "") =>
    `${imports}\nclass Key {\n${init}\n${members(eq, h)}\n}` +
    api(`a${eq.replace(/^\w/, ".$&")}(b)`, `a${h.replace(/^\w/, ".$&")}()`);
  const over = (text, name) => text.replaceAll("this.", `${name}.`);
  const comparer = (h) =>
    `const comparer = {\nequals(a, o) { return ${over(equals, "a")}; },\n${h}(v) { return ${over(hash, "v")}; },\n};` +
    api("comparer.equals(a, b)", `comparer.${h}(a)`, "{ x, y }");
  const prototype = "function Key(x, y) { this.x = x; this.y = y; }\nKey.prototype";
  return Object.entries({
    "a class": named("equals", "hashCode"),
    "a class expression": `const Key = class {\n${init}\n${pair}\n};${api()}`,
    "arrow properties": `class Key {\n${init}\nequals = (o) => ${equals};\nhashCode = () => ${hash};\n}${api()}`,
    "a getter": `class Key {\n${init}\n${members("equals", "get hashCode")}\n}${api(undefined, "a.hashCode")}`,
    "a subclass": `class Base { ${init} }\nclass Key extends Base {\n${pair}\n}${api()}`,
    "an object literal": `const key = (x, y) => ({\nx, y,\n${pair.replace("\n", ",\n")},\n});${api(undefined, undefined, "key(x, y)")}`,
    "prototype assignments": `${prototype}.equals = function (o) { return ${equals}; };\nKey.prototype.hashCode = function () { return ${hash}; };${api()}`,
    "a comparer with hash": comparer("hash"),
    "a comparer with hashCode": comparer("hashCode"),
    getHashCode: named("equals", "getHashCode"),
    "capitalised names": named("Equals", "GetHashCode"),
    "Effect under aliases": named("[Eq.symbol]", "[H.symbol]", `import { Equal as Eq, Hash as H } from "effect";`),
    "Effect as a namespace": named("[E.Equal.symbol]", "[E.Hash.symbol]", `import * as E from "effect";`),
    "Effect by subpath": named(
      "[Eq.symbol]",
      "[H.symbol]",
      `import * as Eq from "effect/Equal";\nimport * as H from "effect/Hash";`,
    ),
    "@esfx/equatable": named("[Eq.equals]", "[Eq.hash]", `import { Equatable as Eq } from "@esfx/equatable";`),
  });
}
