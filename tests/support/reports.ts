import { expect } from "vitest";
import { fix, lint } from "./lint.ts";
import { run, typeErrors } from "./run.ts";

/** Rows for `it.each`, from an object keyed by the name of each case. */
export const rows = Object.entries;

/** Shorthands that run a single rule. `options` are those of `lint`, with the rule's own under `with`. */
export function ruleUnderTest(rule) {
  const configure = (options = {}) => ({ ...options, rules: { [rule]: options.with ?? true } });
  const reports = (code, options) => lint(code, configure(options));
  return {
    reports,
    /** The one report that the code must get. */
    report(code, options) {
      const found = reports(code, options);
      expect(found, code).toHaveLength(1);
      return found[0];
    },
    /** The output of `--fix`, which must leave no report and, in TypeScript, must compile. */
    fixed(code, options) {
      const { output, remaining } = fix(code, configure(options));
      expect(output).not.toBe(code);
      expect(remaining, output).toEqual([]);
      if (!options?.filename) expect(typeErrors(output), output).toEqual([]);
      return output;
    },
  };
}

/** The output of a suggestion, from a report that must offer it and have no fix. */
export function suggested(report, id) {
  expect(report.fixable).toBe(false);
  expect(report.suggestions.map((suggestion) => suggestion.id)).toContain(id);
  return report.suggestions.find((suggestion) => suggestion.id === id).output;
}

/** The hashes of the module's `Key`, one for each list of constructor arguments. */
export function hashesOf(code, ...argumentLists) {
  const { Key } = run(code).exports;
  return argumentLists.map((values) => new Key(...values).hashCode());
}

export const countDistinct = (values) => new Set(values).size;

/** The tuples of numbers that a message gives as evidence, such as (1, 2). */
export function tuplesIn(message) {
  return [...message.matchAll(/[([](-?[\d.]+(?:, -?[\d.]+)+)[)\]]/g)].map(([, list]) => list.split(", ").map(Number));
}
