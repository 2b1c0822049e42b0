import { execFileSync } from "node:child_process";

export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** Runs a script in a fresh process and gives the JSON that it prints. */
export function inFreshProcess(script, args = [], { nodeOptions = [], timeout } = {}) {
  const output = execFileSync(process.execPath, [...nodeOptions, script, ...args], { encoding: "utf8", timeout });
  return JSON.parse(output);
}

/** The milliseconds that ESLint counts for each rule in one file. */
export function ruleTimes(linter, code, config, filename) {
  // `verify` rejects the `stats` option.
  const { messages } = linter.verifyAndFix(code, config, { filename, stats: true, fix: false });
  const [{ rules = {} }] = linter.getTimes().passes;
  return { messages, times: Object.entries(rules).map(([rule, { total }]) => [rule, total]) };
}
