import { beforeAll, describe, expect, test } from "vitest";
import { run, typeErrors } from "../support/run.ts";
import { createProject } from "./support/project.ts";
import { FIXABLE, FIXABLE_JS } from "./support/samples.ts";

const CONFIG = `import angular from "@angular-eslint/template-parser";
import babel from "@babel/eslint-parser";
import html from "@html-eslint/parser";
import * as astro from "astro-eslint-parser";
import hashcode from "eslint-plugin-hashcode";
import svelte from "svelte-eslint-parser";
import tseslint from "typescript-eslint";

const withBabel = (preset) => ({ parser: babel, parserOptions: { requireConfigFile: false, babelOptions: { presets: [preset] } } });

export default [
  { files: ["**/*.component.html"], languageOptions: { parser: angular } },
  { files: ["**/page.html"], languageOptions: { parser: html } },
  { files: ["**/*.svelte"], languageOptions: { parser: svelte, parserOptions: { parser: tseslint.parser } } },
  { files: ["**/*.astro"], languageOptions: { parser: astro, parserOptions: { parser: tseslint.parser } } },
  { files: ["**/*.flow.js"], languageOptions: withBabel("@babel/preset-flow") },
  { files: ["**/*.ts"], languageOptions: withBabel("@babel/preset-typescript") },
  hashcode.configs.strict,
  { files: ["**/imported.*"], settings: { hashcode: { hashFunction: { name: "mix", from: "./mix.js" } } } },
];
`;

const MARKUP = "<p>{{ commit.hash }} {{ a.equals(b) }} {{ seen.get(x + y) }} {{ Math.abs(hashCode) % 8 }} Map</p>\n";
const svelte = (script) =>
  `<script lang="ts" module>\n${script}</script>\n\n<script lang="ts">\nconst n = 1;\n</script>\n\n<p>{n}</p>\n`;
const astro = (script) => `---\n${script}---\n\n<p>{1 + 1}</p>\n`;
const COMPONENTS = {
  svelte: [svelte, /^<script.*\n([^]*?)<\/script>/],
  astro: [astro, /^---\n([^]*?)---/],
};

const FLOW = FIXABLE_JS.replace("constructor(x, y)", "x: number;\n  y: number;\n  constructor(x: number, y: number)")
  .replace("equals(other)", "equals(other: Point): boolean")
  .replace("other.y", "(other: Point).y")
  .replace("hashCode()", "hashCode(): number");

const ABSTRACT = `export enum Unit { Inch, Metre }
export abstract class Shape {
  constructor(readonly unit: Unit, readonly sizes: Array<number>) {}
  abstract equals(other: Shape): boolean;
  abstract hashCode(): number;
  abstract get area(): number;
}
export declare class Remote { equals(other: Remote): boolean; hashCode(): number }
export class Square extends Shape {
  get area(): number { return 1; }
  equals(other: Square): boolean;
  equals(other: Shape): boolean { return other instanceof Square && this.unit === other.unit && this.area === other.area; }
  hashCode(): number { return 0; }
}
`;

let project, before, after;

beforeAll(async () => {
  project = createProject("hosts", {
    "eslint.config.js": CONFIG,
    "src/log.component.html": MARKUP,
    "src/page.html": MARKUP,
    "src/point.flow.js": `// @flow\n${FLOW}`,
    "src/text.flow.js":
      "export function hashText(s: string): number { let h = 0; for (const c of s) h = 31 * h + c.charCodeAt(0); return h; }\n",
    "src/point.ts": FIXABLE,
    "src/abstract.ts": ABSTRACT,
  });
  for (const [extension, [wrap]] of Object.entries(COMPONENTS))
    for (const name of ["point", "imported"]) project.write(`src/${name}.${extension}`, wrap(FIXABLE));
  before = await project.eslint(["src"]);
  after = await project.eslint(["--fix", "src"]);
});

test.each(["src/log.component.html", "src/page.html"])("%s is no JavaScript, and gets no report", (name) => {
  expect(before.rules[name]).toEqual([]);
});

describe.each(Object.entries(COMPONENTS))("in %s", (extension, [wrap, script]) => {
  test.each(["point", "imported"])("the fix of %s stays inside the script, and works", (name) => {
    const file = `src/${name}.${extension}`;
    const [, code] = script.exec(project.read(file));
    expect(before.rules[file]).toContain("no-commutative-hash");
    expect([project.read(file), after.rules[file]]).toEqual([wrap(code), []]);
    const { Point } = run(code, { modules: { "./mix.js": { mix: Number } } }).exports;
    expect(new Point(1, 2).hashCode()).not.toBe(new Point(2, 1).hashCode());
    if (name === "point") expect(typeErrors(code)).toEqual([]);
  });
});

describe("under Babel's parser", () => {
  test.each(["src/point.flow.js", "src/point.ts"])("%s is reported and fixed", (name) => {
    expect(before.rules[name]).toContain("no-commutative-hash");
    expect([after.rules[name], project.read(name)]).toEqual([
      [],
      expect.stringContaining("31 * h + hashNumber(this.x)"),
    ]);
  });

  test("a function with Flow annotations is reported", () => {
    expect(before.rules["src/text.flow.js"]).toEqual(["no-hash-overflow"]);
  });

  test("abstract members, overloads and enums are understood", () => {
    expect(before.rules["src/abstract.ts"]).toEqual(["no-degenerate-hash"]);
  });
});
