import { structuredPatch } from "diff";
import { expect, it } from "vitest";
import { fix, lint } from "./lint.ts";
import { run, typeErrors } from "./run.ts";

/**
 * What the first report on some code must offer. Beside the options of `lint`:
 *
 * - `values`: groups of arguments for the module's `make` or `Key`, as source text. After the repair, values in one
 *   group must hash alike and values in different groups must not. The module's `hash` is used if it has one.
 * - `suggestion`: the id of the suggestion to apply, if not the first.
 * - `modules`: as for `run`.
 * - `compiles: false`: the repair adds a type error, which the project's own options allow.
 */
export const fixes = (code, options) => ({ offer: "a fix", code, options });
export const suggests = (code, options) => ({ offer: "a suggestion", code, options });
export const offersNothing = (code, options) => ({ offer: "nothing", code, options });

const offerOf = ({ fixable, suggestions }) => (fixable ? "a fix" : suggestions.length > 0 ? "a suggestion" : "nothing");
const commentsOf = (code) => code.match(/\/\/.*|\/\*[^]*?\*\//g) ?? [];

/** A helper's body is the same in every case, so only its heading is shown. */
const abridged = (code) => code.replace(/^( *)(?:\/\*\*.*\n\1)?(function hash[A-Z]\w*)\([^]*?^\1\}$/gm, "$1$2 …");

function changes(before, after) {
  const { hunks } = structuredPatch("", "", abridged(before), abridged(after), "", "", { context: 1 });
  return hunks.map(({ lines }) => lines.map((line) => line.trimEnd()).join("\n")).join("\n…\n");
}

function expectHashesToFollow(output, { values, modules }) {
  const { exports } = run(output, { modules });
  const { Key, make = (...args) => new Key(...args), hash = (key) => key.hashCode() } = exports;
  const groups = new Function(...Object.keys(exports), `return ${values};`).bind(undefined, ...Object.values(exports));
  const hashes = () => groups().map((group) => group.map((args) => hash(make(...args))));
  const firsts = hashes().map(([first]) => first);
  expect(hashes(), output).toEqual(groups().map((group, index) => group.map(() => firsts[index])));
  expect(firsts.filter(Number.isInteger), output).toEqual([...new Set(firsts)]);
}

/** One test for each case: the repair is of the right kind, matches its snapshot, compiles, and keeps every comment. */
export function testRepairs(cases) {
  it.each(Object.entries(cases))("%s", (_, { offer, code, options = {} }) => {
    const [report] = lint(code, options);
    expect(report && offerOf(report), code).toBe(offer);
    if (offer === "nothing") return;
    const chosen = report.suggestions.find(({ id }) => id === (options.suggestion ?? id));
    const output = report.fixable ? fix(code, options).output : chosen.output;
    expect(lint(output, options).filter(({ fixable }) => fixable && report.fixable)).toEqual([]);
    expect(commentsOf(output), output).toEqual(expect.arrayContaining(commentsOf(code)));
    if (!options.filename) {
      const known = typeErrors(code);
      const added = typeErrors(output).filter((error) => !known.includes(error));
      expect(added.length === 0, `${output}${added.join("\n")}`).toBe(options.compiles ?? true);
    }
    if (options.values) expectHashesToFollow(output, options);
    expect(changes(code, output)).toMatchSnapshot();
  });
}
