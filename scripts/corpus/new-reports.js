import { siteOf } from "./labels.js";

/** A generated hash may read a field that lacks `readonly`, and be told so. */
const isAllowed = ({ rule, messageId }) => rule === "no-mutable-hash-field" && messageId === "writable";

/** Lists the reports that a fix adds or leaves fixable. Lines move, so reports are counted by file and rule. */
export function checkNewReports(before, after) {
  const remaining = before.filter((report) => !report.fixable && !isAllowed(report));
  const take = (report, isLike) => {
    const index = remaining.findIndex((old) => old.file === report.file && old.rule === report.rule && isLike(old));
    return index >= 0 && remaining.splice(index, 1);
  };
  return after
    .filter((report) => report.fixable || !(isAllowed(report) || take(report, (old) => old.message === report.message)))
    .filter((report) => report.fixable || !take(report, () => true))
    .map((report) => {
      const what = report.fixable ? "A second --fix changes" : "New report after --fix at";
      return `${what} ${siteOf(report)} ${report.rule}: ${report.message}`;
    });
}
