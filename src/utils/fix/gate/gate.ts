import type { Edit, Repair } from "../text/edit.js";
import type { Change, MemberChange } from "./change.js";
import { isLawful, isShownUnlawful } from "./lawful.js";
import { dropsItems, isNoWeaker } from "./no-weaker.js";
import { isNoWider } from "./no-wider.js";
import { isUnobserved } from "./unobserved.js";
import { compiles, isValid } from "./valid.js";

/** What an autofix must be, cheapest first. `--fix` runs unattended, so a doubt about any makes it a suggestion. */
const PROPERTIES: readonly ((change: MemberChange) => boolean)[] = [
  isValid,
  isLawful,
  isNoWeaker,
  isNoWider,
  isUnobserved,
];

/** The one place that decides between a fix, a suggestion and nothing. */
export function passGate(changes: readonly Change[], edits: readonly Edit[]): Repair | undefined {
  if (!changes.every((change) => compiles(change, edits) && !isShownUnlawful(change) && !dropsItems(change)))
    return undefined;
  const isMember = (change: Change): change is MemberChange => change.type !== undefined;
  return { edits, isSafe: changes.every((change) => isMember(change) && PROPERTIES.every((holds) => holds(change))) };
}
