import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import path from "node:path";
import { lintPackage } from "./lint.js";
import { ROOT, store } from "./packages.js";

// Reports are kept for each build, so the three runs share one lint and a change of verdicts needs none.

const built = readdirSync(path.join(ROOT, "dist"), { recursive: true }).filter((file) => /\.[cm]?js$/.test(file));
const inputs = [
  ...built.sort().map((file) => `dist/${file}`),
  "package-lock.json",
  "corpus/dependencies.json",
  "scripts/corpus/lint.js",
];
const build = inputs.reduce((hash, file) => hash.update(readFileSync(path.join(ROOT, file))), createHash("sha256"));

/** What `lintPackage` gives for a package as it was published. */
export function reportsOf(pkg, { typed = false } = {}) {
  const key = build.copy().update(JSON.stringify([pkg.spec, pkg.files, typed]));
  const file = path.join(store(), "reports", `${key.digest("hex")}.json`);
  if (existsSync(file)) return JSON.parse(readFileSync(file, "utf8"));
  const reports = lintPackage(pkg, { typed });
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(`${file}.${process.pid}`, JSON.stringify(reports));
  renameSync(`${file}.${process.pid}`, file);
  return reports;
}
