import { readFileSync } from "node:fs";
import path from "node:path";
import js from "@eslint/js";
import parser from "@typescript-eslint/parser";
import { Linter } from "eslint";
import { loadPackages } from "../corpus/packages.js";
import { ruleTimes } from "./measure.js";

// Lints the labelled packages with eslint:recommended, and with every rule of the plugin beside it unless told not to.

const plugin = process.argv[2] === "without" ? undefined : (await import("../../dist/index.js")).default;
const config = [
  js.configs.recommended,
  ...(plugin ? [plugin.configs.strict] : []),
  { files: ["**/*.{js,mjs,cjs,ts}"], languageOptions: { parser }, linterOptions: { noInlineConfig: true } },
];
const DEFINES_HASH = /(?:[hH]ashCode|Hash\.sym(?:bol)?\])\s*(?:<.*>)?\([^)]*\)\s*(?::\s*number\s*)?\{/;
const nothing = () => ({ core: 0, plugin: 0, files: 0 });
const totals = { all: nothing(), hashing: nothing(), others: nothing(), rules: {} };

for (const { folder, files } of loadPackages()) {
  const linter = new Linter({ cwd: folder });
  for (const file of files) {
    const code = readFileSync(path.join(folder, file), "utf8");
    const { times } = ruleTimes(linter, code, config, path.join(folder, file));
    for (const group of [totals.all, DEFINES_HASH.test(code) ? totals.hashing : totals.others]) {
      group.files++;
      for (const [rule, time] of times) group[rule.startsWith("hashcode/") ? "plugin" : "core"] += time;
    }
    for (const [rule, time] of times)
      if (rule.startsWith("hashcode/")) totals.rules[rule] = (totals.rules[rule] ?? 0) + time;
  }
}
globalThis.gc();
console.log(JSON.stringify({ ...totals, megabytes: process.memoryUsage().heapUsed / 2 ** 20 }));
