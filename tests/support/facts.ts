import parser from "@typescript-eslint/parser";
import { Linter } from "eslint";
import { expect, it } from "vitest";
import { openFile } from "../../src/utils/file.ts";
import { memberHashesIn } from "../../src/utils/model/hashes/hashes.ts";
import { lint } from "./lint.ts";

/** The answer to a question about the last hash member of some TypeScript. */
export function askAboutHash(code, ask) {
  let answer;
  const create = (context) => ({
    "Program:exit"() {
      answer = ask(memberHashesIn(openFile(context)).at(-1));
    },
  });
  const config = { plugins: { test: { rules: { ask: { create } } } }, rules: { "test/ask": "error" } };
  expect(new Linter().verify(code, { ...config, languageOptions: { parser } })).toEqual([]);
  return answer;
}

/** `ids` are the message ids that the rule must give, separated by spaces. `options` are those of `lint`. */
export const finds = (ids, code, options) => ({ ids: ids.split(" "), code, options });
export const accepts = (code, options) => ({ ids: [], code, options });

/** One test for each case: the rule gives these reports, and their places and words match a snapshot. */
export function testVerdicts(rule, cases) {
  it.each(Object.entries(cases))("%s", (_, { ids, code, options }) => {
    const reports = lint(code, { ...options, rules: { [rule]: options?.with ?? true } });
    const shown = reports.map(({ underlined, message }) => `${underlined}\n  ${message}`).join("\n");
    expect(
      reports.map(({ id }) => id),
      `${code}\n${shown}`,
    ).toEqual(ids);
    if (ids.length > 0) expect(shown).toMatchSnapshot();
  });
}
