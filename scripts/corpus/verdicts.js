import { matchLabels, siteOf } from "./labels.js";
import { readJson } from "./packages.js";
import { reportsOf } from "./reports.js";

const reviews = readJson("reviews.json");
const misses = readJson("misses.json");

export const isReviewOf = (review, report) => siteOf(review) === siteOf(report) && review.rule === report.rule;
export const isMissOf = (miss, label) => siteOf(miss) === siteOf(label) && miss.kind === label.kind;
export const isFound = ({ reports }) => reports.length > 0;

/** Lints one package, and sets its reports against the labels, the reviews and the known misses. */
export function judge(pkg, mode) {
  const applies = (entry) => entry.package === pkg.name && (entry.only ?? mode) === mode;
  const [ownReviews, ownMisses] = [reviews.filter(applies), misses.filter(applies)];
  const reports = reportsOf(pkg, { typed: mode === "typed" });
  const matches = matchLabels(pkg, reports);
  const labelOf = (report) => matches.find((match) => match.reports.includes(report))?.label;
  const judged = reports.map((report) => ({
    ...report,
    verdict: (labelOf(report) ?? ownReviews.find((review) => isReviewOf(review, report)))?.verdict,
  }));
  const unlabelled = reports.filter((report) => !labelOf(report));
  const defects = matches.filter(({ label }) => label.verdict === "defect");
  const lookAlikes = matches.filter(({ label }) => label.verdict === "fine");
  const missed = defects.filter((match) => !isFound(match)).map(({ label }) => label);
  return {
    judged,
    defects,
    lookAlikes,
    unlabelled,
    missed,
    unreviewed: judged.filter(({ verdict }) => !verdict),
    unexplained: missed.filter((label) => !ownMisses.some((miss) => isMissOf(miss, label))),
    staleReviews: ownReviews.filter((review) => !unlabelled.some((report) => isReviewOf(review, report))),
    staleMisses: ownMisses.filter((miss) => !missed.some((label) => isMissOf(miss, label))),
  };
}

/** The labelled defects of one package that one mode finds and the other does not. */
export function foundOnly(pkg, mode) {
  const [here, there] = [mode, mode === "typed" ? "untyped" : "typed"].map((each) => judge(pkg, each).defects);
  return here.filter((match, index) => isFound(match) && !isFound(there[index])).map(({ label }) => label);
}
