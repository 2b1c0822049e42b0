import type { File } from "../../file.js";
import { type Expr, sidelessShape } from "../../model/graph/expr.js";
import { measured } from "../../model/graph/idioms.js";
import { prefixesOf } from "../../model/graph/inputs.js";
import { typeOf } from "../../model/lower/expr-types.js";
import { lineageOf } from "../../model/owners/inheritance.js";
import type { Guarded } from "./author-guards.js";
import { type HashedBy, type Part, subjectsOf } from "./hashed-parts.js";

/**
 * The last term of a chain has weight 1. A link to another value of the same type in that place would give every node
 * of a list the same weight, so links come first.
 */
export function linksFirst(file: File, parts: readonly Part[], { checked }: Guarded): Part[] {
  const isLink = (subject: Expr, by?: HashedBy): boolean => {
    const root = prefixesOf(subject).at(-1);
    const family = root?.kind === "input" && root.owner ? lineageOf(root.owner) : [];
    const type = typeOf(file, subject);
    const { owner, kind } = type.element?.() ?? type;
    if (owner) return family.includes(owner);
    // Without types, the sign of a link is that it has its own `equals` and may be missing.
    return kind === "unknown" && by?.kind === "member" && checked.has(sidelessShape(subject));
  };
  const links = parts.filter(
    (part) =>
      part.kind !== "super" &&
      subjectsOf(part).some((subject) => isLink(measured(subject) ?? subject, "by" in part ? part.by : undefined)),
  );
  return [...links, ...parts.filter((part) => !links.includes(part))];
}
