import { disagreementOf } from "../../facts/contract/agreement.js";
import { type Expr, nodesOf, sidelessShape } from "../../model/graph/expr.js";
import { prefixesOf } from "../../model/graph/inputs.js";
import { hashCallOf } from "../../model/hashes/hash-calls.js";
import type { Hash } from "../../model/hashes/hashes.js";
import { isPrimitive } from "../../model/types/types.js";
import { guardedBy, testsIn } from "./author-guards.js";
import type { Usage } from "./author-usage.js";
import { evidentType } from "./evident-types.js";
import { imposesOrder, partsOfHash } from "./from-old-hash.js";
import { type Part, subjectsOf } from "./hashed-parts.js";

/**
 * For each value with its own `equals` that the author hashes without a hash member, such as a `Buffer`: what the old
 * hash reads of it. Empty if that cannot be written again.
 */
export function fallbacksFor(hash: Hash, parts: readonly Part[], usage: Usage): Map<Part, readonly Part[]> {
  const { file, type, result } = hash;
  const fallbacks = new Map<Part, readonly Part[]>();
  for (const part of parts) {
    if (part.kind !== "value" || part.by.kind !== "member" || (type && disagreementOf(type))) continue;
    const isValue = (expr: Expr): boolean => sidelessShape(expr) === sidelessShape(part.subject);
    const calls = nodesOf([result]).flatMap((expr) => hashCallOf(file, expr) ?? []);
    if (calls.some(({ isMember, args }) => isMember && args.some(isValue))) continue;
    const old = partsOfHash(hash).parts.filter((other) => subjectsOf(other).flatMap(prefixesOf).some(isValue));
    // An object would be hashed by its identity, which equal values do not share.
    const isPlain = (other: Part): boolean =>
      other.kind === "list"
        ? other.parts.every(isPlain)
        : subjectsOf(other).every((subject) => isPrimitive(evidentType(file, subject, usage)));
    // The author's tests around the term are not carried over.
    const { checked, narrowed } = guardedBy(file, testsIn(hash));
    const isTested = [checked, narrowed].some((shapes) => shapes.has(sidelessShape(part.subject)));
    if (old.length > 0) fallbacks.set(part, !isTested && old.every(isPlain) && !imposesOrder(hash, old) ? old : []);
  }
  return fallbacks;
}
