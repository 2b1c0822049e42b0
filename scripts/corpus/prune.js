import { writeFileSync } from "node:fs";
import path from "node:path";
import { siteOf } from "./labels.js";
import { loadPackages, readJson, ROOT, selectPackages } from "./packages.js";
import { isMissOf, isReviewOf, judge } from "./verdicts.js";

// Drops the reviews and misses that hold in neither mode, marks with `only` those that hold in one, and sorts both files.
// Usage: prune.js [package...]

const MODES = ["untyped", "typed"];
const packages = loadPackages(selectPackages(readJson("packages.json"), process.argv.slice(2)));
const results = Object.fromEntries(MODES.map((mode) => [mode, packages.map((pkg) => judge(pkg, mode))]));

function prune(name, holds) {
  const entries = readJson(name).flatMap((entry) => {
    if (!packages.some((pkg) => pkg.name === entry.package)) return [entry];
    const modes = MODES.filter((mode) => results[mode].some((result) => holds(entry, result)));
    if (modes.length === 0) console.log(`Dropped from ${name}: ${siteOf(entry)} ${entry.rule ?? entry.kind}`);
    return modes.length === 0 ? [] : [{ ...entry, only: modes.length === 1 ? modes[0] : undefined }];
  });
  entries.sort((a, b) => siteOf(a).localeCompare(siteOf(b), "en", { numeric: true }));
  const keys = ["package", "file", "line", "rule", "kind", "only", "verdict", "why"];
  const lines = new Set(entries.map((entry) => `  ${JSON.stringify(entry, keys)}`));
  writeFileSync(path.join(ROOT, "corpus", name), `[\n${[...lines].join(",\n")}\n]\n`);
}

prune("reviews.json", (review, { unlabelled }) => unlabelled.some((report) => isReviewOf(review, report)));
prune("misses.json", (miss, { missed }) => missed.some((label) => isMissOf(miss, label)));
