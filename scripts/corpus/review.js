import { siteOf } from "./labels.js";
import { readSource } from "./packages.js";

const [LINES_BEFORE, LINES_AFTER, WIDTH] = [3, 8, 140];

function excerpt(packages, { package: name, file, line }) {
  const pkg = packages.find((each) => each.name === name);
  return readSource(pkg, file)
    .split(/\r?\n/)
    .map((text, index) => `${index + 1 === line ? ">" : " "} ${index + 1} ${text}`.slice(0, WIDTH))
    .slice(Math.max(0, line - 1 - LINES_BEFORE), line + LINES_AFTER)
    .join("\n");
}

/** Prints each site that lacks an entry, with its source and the entry to complete. */
export function printForReview(packages, mode, { unreviewed, unexplained }) {
  const print = (site, heading, list, fields) => {
    const only = mode === "typed" ? { only: mode } : {};
    const entry = { package: site.package, file: site.file, line: site.line, ...fields, ...only, why: "" };
    console.log(`\n${siteOf(site)} ${heading}\n${excerpt(packages, site)}\n${list}: ${JSON.stringify(entry)},`);
  };
  for (const report of unreviewed) {
    const { rule, messageId, message } = report;
    print(report, `${rule}:${messageId}\n${message}`, "reviews.json", { rule, verdict: "" });
  }
  for (const label of unexplained) print(label, `missed\n${label.why}`, "misses.json", { kind: label.kind });
}
