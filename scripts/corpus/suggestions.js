import { siteOf } from "./labels.js";
import { parseError } from "./lint.js";
import { readSource } from "./packages.js";

/** Applies each suggestion alone, and lists those that do not parse or that add a type error. */
export function checkSuggestions(pkg, reports, typeErrorsAdded) {
  return reports.flatMap((report) =>
    report.suggestions.flatMap(({ messageId, fix: { range, text } }) => {
      // ESLint's offsets leave out a byte order mark.
      const source = readSource(pkg, report.file).replace(/^\uFEFF/, "");
      const edited = source.slice(0, range[0]) + text + source.slice(range[1]);
      const unparsed = parseError(pkg, report.file, edited);
      const errors = unparsed ? [unparsed] : typeErrorsAdded(new Map([[report.file, edited]]));
      return [...new Set(errors)].map(
        (error) => `Suggestion ${report.rule}:${messageId} at ${siteOf(report)} breaks: ${error}`,
      );
    }),
  );
}
