import fs from "node:fs";
import path from "node:path";
import { RuleTester } from "@typescript-eslint/rule-tester";
import { afterAll, describe, expect, it } from "vitest";
import hashcode from "../src/index.ts";
import { fix, lint } from "./support/lint.ts";
import { typeErrors } from "./support/run.ts";

Object.assign(RuleTester, { afterAll, describe, it, itOnly: it.only });
const ruleTester = new RuleTester();

const FOLDER = path.join(import.meta.dirname, "../docs/rules");

/** The text under each second-level heading. */
function sectionsOf(page) {
  const [, ...parts] = page.split(/^## (.+)\n/m);
  return new Map(parts.flatMap((heading, i) => (i % 2 === 0 ? [[heading, parts[i + 1]]] : [])));
}

const examplesIn = (text) => [...text.matchAll(/^```\w*\n(.*?)^```$/gms)].map(([, code]) => code);
/** An example may set the rule's options in a comment, which the tester takes apart from the code. */
function configured(example) {
  const [comment = "", options] = /^\/\* eslint .*"error", (.*)\] \*\/\n/.exec(example) ?? [];
  return {
    code: example.slice(comment.length),
    options: options ? [JSON.parse(options.replace(/(\w+):/g, '"$1":'))] : [],
  };
}

const numbered = (examples) => examples.map((code, i) => [i + 1, code]);
const unindented = (code) => code.replace(/^ +/gm, "");

it("has one page for each rule, and no other", () => {
  const pages = Object.keys(hashcode.rules).map((rule) => `${rule}.md`);
  expect(fs.readdirSync(FOLDER).sort()).toEqual(pages.sort());
});

describe.each(Object.entries(hashcode.rules))("the page of %s", (rule, { meta }) => {
  const page = fs.readFileSync(path.join(FOLDER, `${rule}.md`), "utf8");
  const sections = sectionsOf(page);
  const [incorrect, correct, fixed] = ["Incorrect", "Correct", "Fix"].map((name) => examplesIn(sections.get(name)));
  const options = Object.entries(meta.schema[0]?.properties ?? {});
  const alone = { rules: { [rule]: true } };

  it("has the usual sections, and no example that goes unchecked", () => {
    const optional = options.length > 0 ? ["Options"] : [];
    const usual = ["Incorrect", "Correct", "What it leaves alone", "Fix", ...optional, "When not to use it"];
    expect([...sections.keys()]).toEqual(usual);
    expect(Math.min(incorrect.length, correct.length)).toBeGreaterThan(0);
    expect(examplesIn(page)).toEqual([...incorrect, ...correct, ...fixed]);
  });

  // The tester also checks each message's data, and that fixes and suggestions parse.
  ruleTester.run(rule, hashcode.rules[rule], {
    valid: numbered(correct).map(([number, code]) => ({ name: `correct example ${number}`, ...configured(code) })),
    invalid: numbered(incorrect).map(([number, example]) => {
      const { code, options } = configured(example);
      const config = { rules: { [rule]: options[0] ?? true } };
      const [{ id, fixable, suggestions } = {}] = lint(code, config);
      const offered = suggestions?.map((suggestion) => ({ messageId: suggestion.id, output: suggestion.output }));
      const output = fixable ? fix(code, config).output : null;
      return {
        name: `incorrect example ${number}`,
        code,
        options,
        output,
        errors: [{ messageId: id, suggestions: offered }],
      };
    }),
  });

  it.each(numbered([...incorrect, ...correct]))("example %i is well typed", (_, code) => {
    expect(typeErrors(code).filter((error) => !/never (used|read)/.test(error))).toEqual([]);
  });

  it.each(numbered(fixed))("output %i is what --fix makes of the first incorrect example", (_, code) => {
    expect(unindented(fix(incorrect[0], alone).output)).toContain(unindented(code));
  });

  it.each(options)("documents the option %s", (name, { enum: choices = [] }) => {
    for (const word of [name, ...choices]) expect(sections.get("Options")).toContain(`\`${word}\``);
  });

  it("links only to ESLint's site and to pages that ship beside it", () => {
    const targets = [...page.matchAll(/\]\((?!https:\/\/eslint\.org\/)([^)#]+)/g)].map(([, target]) => target);
    const isShipped = (target) => !path.isAbsolute(target) && fs.existsSync(path.join(FOLDER, target));
    expect(targets.filter((target) => !isShipped(target))).toEqual([]);
  });
});
