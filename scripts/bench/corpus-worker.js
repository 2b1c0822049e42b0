import { readFileSync } from "node:fs";
import path from "node:path";
import js from "@eslint/js";
import parser from "@typescript-eslint/parser";
import { Linter } from "eslint";
import { loadPackages, ROOT } from "../corpus/packages.js";
import { ruleTimes } from "./measure.js";

// Lints the labelled packages with eslint:recommended, and with every rule of the plugin beside it unless told not to.

const plugin = process.argv[2] === "without" ? undefined : (await import("../../dist/index.js")).default;
const config = [
  js.configs.recommended,
  ...(plugin ? [plugin.configs.strict] : []),
  { files: ["**/*.{js,ts}"], languageOptions: { parser }, linterOptions: { noInlineConfig: true } },
];
const DEFINES_HASH = /(?:[hH]ashCode|Hash\.sym(?:bol)?\])\s*(?:<.*>)?\([^)]*\)\s*(?::\s*number\s*)?\{/;
const totals = { all: { core: 0, plugin: 0, files: 0 }, hashing: { core: 0, plugin: 0, files: 0 }, rules: {} };

const linter = new Linter({ cwd: ROOT });
for (const { folder, files } of loadPackages()) {
  for (const file of files) {
    const code = readFileSync(path.join(folder, file), "utf8");
    const { times } = ruleTimes(linter, code, config, path.join(folder, file));
    for (const group of DEFINES_HASH.test(code) ? [totals.all, totals.hashing] : [totals.all]) {
      group.files++;
      for (const [rule, time] of times) group[rule.startsWith("hashcode/") ? "plugin" : "core"] += time;
    }
    for (const [rule, time] of times)
      if (rule.startsWith("hashcode/")) totals.rules[rule] = (totals.rules[rule] ?? 0) + time;
  }
}
console.log(JSON.stringify({ ...totals, megabytes: process.resourceUsage().maxRSS / 1024 }));
