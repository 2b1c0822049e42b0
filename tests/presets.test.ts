import { Linter } from "eslint";
import { describe, expect, it } from "vitest";
import hashcode from "../src/index.ts";
import { CHAIN, effectClass, keyClass } from "./support/classes.ts";
import { verdict } from "./support/lint.ts";
import { rows } from "./support/reports.ts";

const { configs } = hashcode;
const ALL = Object.keys(hashcode.rules).map((name) => `hashcode/${name}`);
const FAULTY = "class Key { hashCode() { return this.x ^ this.y; } }";
const reported = (config) => new Linter().verify(FAULTY, config, "file.js").map(({ ruleId }) => ruleId);

describe.each(["recommended", "strict"])("%s", (name) => {
  it("is the whole set-up", () => {
    expect(reported([configs[name]])).toContain("hashcode/no-commutative-hash");
  });

  it("brings no files, parser or settings of its own", () => {
    expect(Object.keys(configs[name]).sort()).toEqual(["name", "plugins", "rules"]);
  });

  it("makes every rule an error", () => {
    expect(new Set(Object.values(configs[name].rules).map((entry) => [entry].flat()[0]))).toEqual(new Set(["error"]));
  });

  it("can be followed by a block that registers the plugin again and turns a rule off", () => {
    const override = { plugins: { hashcode }, rules: { "hashcode/no-commutative-hash": "off" } };
    expect(reported([configs[name], override])).not.toContain("hashcode/no-commutative-hash");
  });

  it("has a twin for eslintrc", () => {
    expect(configs[`${name}-legacy`]).toEqual({ plugins: ["hashcode"], rules: configs[name].rules });
  });

  it("accepts a sound value class", () => {
    expect(verdict(keyClass(CHAIN), { preset: name })).toEqual([]);
  });
});

describe("what strict adds", () => {
  it("has every rule, and recommended all but two", () => {
    expect(Object.keys(configs.strict.rules)).toEqual(ALL);
    expect(ALL.filter((name) => !(name in configs.recommended.rules))).toEqual([
      "hashcode/no-unstable-string-key",
      "hashcode/require-equals-with-hash",
    ]);
  });

  it.each(
    rows({
      "require-equals-with-hash": keyClass(CHAIN, { equals: false }),
      "no-hash-overflow": keyClass("31 * this.x + this.y"),
      "no-broken-equals":
        "class Key { constructor(readonly x: number) {} equals(o: any) { return o.x === this.x; } hashCode() { return this.x | 0; } }",
      "no-value-key-in-native-collection": `${keyClass(CHAIN)}export const names = new Map<Key, string>();`,
      "no-ambiguous-string-key":
        "export const find = (m: Map<string, number>, a: string, b: string) => m.get(`${a}-${b}`);",
    }),
  )("reports more with %s", (rule, code) => {
    expect(verdict(code)).toEqual([]);
    expect(verdict(code, { preset: "strict" })).toEqual([rule]);
  });
});

describe("rule options", () => {
  it.each(ALL)("%s rejects one that it does not know", (name) => {
    expect(() => reported([{ plugins: { hashcode }, rules: { [name]: ["error", { unheardOf: true }] } }])).toThrow(
      name,
    );
  });
});

describe("essential", () => {
  it("is a part of recommended, with a twin for eslintrc", () => {
    expect(Object.keys(configs.recommended.rules)).toEqual(
      expect.arrayContaining(Object.keys(configs.essential.rules)),
    );
    expect(configs["essential-legacy"]).toEqual({ plugins: ["hashcode"], rules: configs.essential.rules });
  });

  it.each(
    rows({
      "weak mixing": keyClass("this.x ^ this.y"),
      "an equals on a type that nothing hashes": keyClass(undefined),
      "a field that could be written and is not": keyClass(CHAIN, { fields: "public x: number; y: number" }),
      "an absolute value that picks a bucket":
        "export const pick = (all: string[], key: any) => all[Math.abs(key.hashCode()) % all.length];",
    }),
  )("leaves %s to recommended", (_, code) => {
    expect([verdict(code, { preset: "essential" }).length, verdict(code).length]).toEqual([0, 1]);
  });

  it.each(
    rows({
      "consistent-hash-equals": keyClass(CHAIN, { equals: "this.x === o.x" }),
      "require-hash-with-equals": `import { Set } from "immutable";\n${keyClass(undefined)}Set([new Key(1, 2)]);`,
      "no-hash-overflow": effectClass("31 * this.x + this.y"),
    }),
  )("reports lost keys with %s", (rule, code) => {
    expect(verdict(code, { preset: "essential" })).toEqual([rule]);
  });
});
