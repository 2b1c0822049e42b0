import { type File, isTypeScript } from "../../file.js";
import { isGap } from "../../model/equality/atoms.js";
import { equalityOf, type ValueEquality } from "../../model/equality/equality.js";
import { type Fact, ofKind } from "../../model/equality/facts.js";
import { type Expr, nodesOf, sidelessShape } from "../../model/graph/expr.js";
import { measured } from "../../model/graph/idioms.js";
import { hashOf, isSuperHash } from "../../model/hashes/hashes.js";
import { typeOf } from "../../model/lower/expr-types.js";
import { descendantsOf } from "../../model/owners/inheritance.js";
import { type ValueType, valueTypesOf } from "../../model/owners/value-types.js";

// Whether a hash of some facts is sure to agree with equals.

export function guarantees({ facts }: ValueEquality, wanted: readonly Fact[]): boolean {
  const keys = new Set(facts.map(({ key }) => key));
  return wanted.every(({ key }) => keys.has(key));
}

/** A subclass with its own equals shares the new hash unless it replaces it whole. */
export function descendantsAgree({ owner, protocol, hash }: ValueType, used: readonly Fact[]): boolean {
  return descendantsOf(owner).every((descendant) => {
    const type = valueTypesOf(descendant).find((candidate) => candidate.protocol === protocol);
    if (type?.equals?.owner !== descendant) return true;
    const own = type.hash === hash ? undefined : hashOf(type);
    if (own && !nodesOf([own.result]).some((expr) => isSuperHash(own.file, expr))) return true;
    const equality = equalityOf(type);
    return equality.kind === "identity" || (equality.kind === "value" && guarantees(equality, used));
  });
}

/** Containment one way round proves two collections the same only if their sizes match and nothing repeats. */
export function isProven(file: File, fact: Fact, facts: readonly Fact[]): boolean {
  // Subtraction converts, so untyped `a - b === 0` accepts "1" for 1.
  if (fact.kind === "same" && isGap(fact.expr))
    return isTypeScript(file) || typeOf(file, fact.subject).kind !== "unknown";
  if (fact.kind !== "contains") return true;
  const { collection, part, expr } = fact;
  const others = ofKind(facts, "contains");
  if (others.some((other) => other.collection.shape === collection.mirror && other.part === part)) return true;
  const type = typeOf(file, collection);
  const isItsSize = (subject: Expr): boolean =>
    measured(subject) !== undefined &&
    nodesOf([subject]).some((node) => sidelessShape(node) === sidelessShape(collection));
  if (!ofKind(facts, "same").some(({ subject }) => isItsSize(subject))) return false;
  if (part !== "values")
    return (
      type.kind === "set" ||
      type.kind === "map" ||
      (type.kind === "unknown" && expr.kind === "method" && expr.name === "has" && type.path === undefined)
    );
  // A missing key reads as undefined, which must not pass for a value.
  const element = type.element?.();
  return (
    others.some((other) => other.part === "keys" && other.collection.shape === collection.shape) ||
    (element !== undefined && element.kind !== "unknown" && !element.nullable)
  );
}
