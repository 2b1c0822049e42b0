import { writeFileSync } from "node:fs";
import path from "node:path";
import { siteOf } from "./labels.js";
import { readJson, ROOT } from "./packages.js";
import { isMissOf, isReviewOf, judge } from "./verdicts.js";

const MODES = ["untyped", "typed"];
const KEYS = ["package", "file", "line", "rule", "kind", "only", "verdict", "why"];

function write(name, entries) {
  const sorted = entries.toSorted((a, b) => siteOf(a).localeCompare(siteOf(b), "en", { numeric: true }));
  const lines = new Set(sorted.map((entry) => `  ${JSON.stringify(entry, KEYS)}`));
  writeFileSync(path.join(ROOT, "corpus", name), `[\n${[...lines].join(",\n")}\n]\n`);
}

/** Drops the reviews and misses that hold in neither mode, and marks with `only` those that hold in one. */
export function prune(packages) {
  const results = Object.fromEntries(MODES.map((mode) => [mode, packages.map((pkg) => judge(pkg, mode))]));
  const pruneFile = (name, holds) => {
    const entries = readJson(name).flatMap((entry) => {
      if (!packages.some((pkg) => pkg.name === entry.package)) return [entry];
      const modes = MODES.filter((mode) => results[mode].some((result) => holds(entry, result)));
      if (modes.length === 0) console.log(`Dropped from ${name}: ${siteOf(entry)} ${entry.rule ?? entry.kind}`);
      return modes.length === 0 ? [] : [{ ...entry, only: modes.length === 1 ? modes[0] : undefined }];
    });
    write(name, entries);
  };
  pruneFile("reviews.json", (review, { unlabelled }) => unlabelled.some((report) => isReviewOf(review, report)));
  pruneFile("misses.json", (miss, { missed }) => missed.some((label) => isMissOf(miss, label)));
}
