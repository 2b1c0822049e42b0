import { isFound } from "./verdicts.js";

function share(all, test) {
  const count = all.filter(test).length;
  return `${count} of ${all.length}${all.length > 0 ? ` (${((100 * count) / all.length).toFixed(1)}%)` : ""}`;
}

function printRow(title, ...cells) {
  console.log(`  ${title.padEnd(36)}${cells.map((cell) => cell.padEnd(20)).join("")}`.trimEnd());
}

export function printLabels(mode, defects, lookAlikes) {
  const row = (title, test) => printRow(title, ...[defects, lookAlikes].map((all) => share(all.filter(test), isFound)));
  const kinds = new Set([...defects, ...lookAlikes].map(({ label }) => label.kind));
  console.log(`\nLabels, ${mode}: defects found, look-alikes flagged`);
  for (const kind of [...kinds].sort()) row(kind, ({ label }) => label.kind === kind);
  row("all", () => true);
}

export function printPrecision(mode, judged) {
  const isTrue = ({ verdict }) => verdict === "defect";
  const row = (title, test) => printRow(title, share(judged.filter(test), isTrue));
  console.log(`\nReports, ${mode}: true`);
  for (const name of [...new Set(judged.map(({ rule }) => rule))].sort()) row(name, ({ rule }) => rule === name);
  row("all", () => true);
  row("without require-hash-with-equals", ({ rule }) => rule !== "require-hash-with-equals");
}

export function printList(title, lines) {
  if (lines.length > 0) console.log([`\n${title}:`, ...lines].join("\n  "));
}
