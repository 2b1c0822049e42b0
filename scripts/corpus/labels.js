/** The rules whose reports meet a label of each kind. Any rule meets `other`. */
const RULES_BY_KIND = {
  overflow: ["no-hash-overflow"],
  commutative: ["no-commutative-hash"],
  "constant-hash": ["no-degenerate-hash"],
  "equals-without-hash": ["require-hash-with-equals"],
  "hash-field-not-in-equals": ["consistent-hash-equals"],
  precedence: ["no-hash-precedence"],
  "equals-by-hash": ["no-hash-as-identity"],
  "negative-index": ["no-negative-hash-index"],
  "identity-or-random-hash": ["no-unstable-hash"],
  "mutable-field": ["no-mutable-hash-field"],
};

export function siteOf({ package: name, file, line }) {
  return `${name}/${file}:${line}`;
}

/** Pairs each label of one package with the reports that meet it: those of its kind inside its method. */
export function matchLabels(labels, { reports, lastLineOf }) {
  return labels.map((label) => {
    const { file, line, kind } = label;
    const isInside = (report) => report.file === file && report.line >= line && report.line <= lastLineOf(file, line);
    const isOfKind = ({ rule }) => kind === "other" || RULES_BY_KIND[kind].includes(rule);
    return { label, reports: reports.filter((report) => isInside(report) && isOfKind(report)) };
  });
}
