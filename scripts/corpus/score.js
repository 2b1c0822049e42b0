import { parseArgs } from "node:util";
import { matchLabels, siteOf } from "./labels.js";
import { lintPackage } from "./lint.js";
import { loadPackages, readJson } from "./packages.js";

const { values: options } = parseArgs({ options: { typed: { type: "boolean", default: false } } });
const mode = options.typed ? "typed" : "untyped";
const labels = readJson("labels.json");
const reviews = readJson("reviews.json");
const knownMisses = new Set(
  readJson("misses.json").flatMap((miss) => (options.typed && miss.foundWithTypes ? [] : [siteOf(miss)])),
);
const problems = [];

function percent(part, whole) {
  return `${part} of ${whole} (${((100 * part) / whole).toFixed(1)}%)`;
}

/** Lints the packages, and gives every report a verdict from the labels or the reviews. */
function judge(packages) {
  const matches = [];
  const judged = packages.flatMap((pkg) => {
    const own = labels.filter((label) => label.package === pkg.name);
    const result = lintPackage(pkg, { typed: options.typed, labelledFiles: new Set(own.map(({ file }) => file)) });
    const matched = matchLabels(own, result);
    matches.push(...matched);
    return result.reports.map((report) => {
      const label = matched.find(({ reports }) => reports.includes(report))?.label;
      const review = reviews.find((entry) => siteOf(entry) === siteOf(report) && entry.rule === report.rule);
      if (!label && !review) problems.push(`Not reviewed: ${siteOf(report)} ${report.rule}: ${report.message}`);
      return { ...report, isTrue: (label ?? review)?.verdict === "defect" };
    });
  });
  const expected = reviews.filter(
    (entry) => packages.some(({ name }) => name === entry.package) && (entry.only ?? mode) === mode,
  );
  for (const entry of expected.filter(({ verdict }) => verdict === "defect")) {
    const isReported = judged.some((report) => siteOf(report) === siteOf(entry) && report.rule === entry.rule);
    if (!isReported) problems.push(`No longer reported: ${siteOf(entry)} ${entry.rule}`);
  }
  return { matches, judged };
}

function printPrecision(title, judged) {
  const rules = [...new Set(judged.map(({ rule }) => rule))].sort();
  const share = (reports) => percent(reports.filter(({ isTrue }) => isTrue).length, reports.length);
  console.log(`\n${title}, ${mode}: true reports`);
  for (const rule of rules)
    console.log(`  ${rule.padEnd(36)}${share(judged.filter((report) => report.rule === rule))}`);
  console.log(`  ${"all".padEnd(36)}${share(judged)}`);
  console.log(
    `  ${"without require-hash-with-equals".padEnd(36)}${share(judged.filter(({ rule }) => rule !== "require-hash-with-equals"))}`,
  );
  if (judged.filter(({ isTrue }) => isTrue).length < 0.95 * judged.length)
    problems.push(`${title}: fewer than 95% of reports are true`);
}

function printLabels(matches) {
  const count = (some) => `${some.filter(({ reports }) => reports.length > 0).length} of ${some.length}`;
  const [defects, lookAlikes] = ["defect", "fine"].map((verdict) =>
    matches.filter(({ label }) => label.verdict === verdict),
  );
  console.log(`\nLabels, ${mode}: defects found, look-alikes flagged`);
  for (const kind of [...new Set(labels.map((label) => label.kind))].sort()) {
    const [found, flagged] = [defects, lookAlikes].map((some) =>
      count(some.filter(({ label }) => label.kind === kind)),
    );
    console.log(`  ${kind.padEnd(36)}${found.padEnd(12)}${flagged}`);
  }
  console.log(`  ${"all".padEnd(36)}${count(defects).padEnd(12)}${count(lookAlikes)}`);
  for (const { label, reports } of defects) {
    if (reports.length === 0 && !knownMisses.has(siteOf(label))) problems.push(`No longer found: ${siteOf(label)}`);
  }
  for (const { label, reports } of lookAlikes) {
    if (reports.length > 0) problems.push(`Look-alike flagged: ${siteOf(label)}: ${reports[0].message}`);
  }
}

const labelled = judge(loadPackages());
printLabels(labelled.matches);
printPrecision("Labelled packages", labelled.judged);
printPrecision("Further packages", judge(loadPackages(readJson("further-packages.json"))).judged);

for (const problem of problems) console.error(problem);
process.exitCode = problems.length > 0 ? 1 : 0;
