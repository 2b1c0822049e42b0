import { disagreementOf, unsettledPaths } from "../../facts/contract/agreement.js";
import type { File } from "../../file.js";
import { HASH_HELPERS } from "../../libraries/index.js";
import { equalityOf, isUnderstood, type ValueEquality, valueEqualityOf } from "../../model/equality/equality.js";
import { type Fact, fieldsOfFact, relates } from "../../model/equality/facts.js";
import { type Expr, nodesOf } from "../../model/graph/expr.js";
import { fieldOf, fieldsIn, isField, leaksSelf } from "../../model/graph/inputs.js";
import { type Hash, isSuperHash, isTheHash, touchedFields } from "../../model/hashes/hashes.js";
import { typeOf } from "../../model/lower/expr-types.js";
import { originOf } from "../../model/lower/origins.js";
import { descendantsOf, lineageOf } from "../../model/owners/inheritance.js";
import type { Owner } from "../../model/owners/owners.js";
import { type ValueType, valueTypesOf } from "../../model/owners/value-types.js";
import { mayBeAssignedInBulk, mayBeChangedInPlace } from "../../model/state/possible-writes.js";
import { laterWritesOf } from "../../model/state/writes.js";
import { saysEquality } from "../../syntax/names.js";
import { descendantsAgree, guarantees, isProven } from "../gate/lawful.js";
import { canBeReadAlways } from "../gate/new-reads.js";
import { type Usage, usageOf } from "./author-usage.js";
import { partsOfHash } from "./from-old-hash.js";
import { fieldsOfPart, type Part, partsOf } from "./hashed-parts.js";

export interface Plan {
  readonly parts: readonly Part[];
  /** Whether a hash of these parts provably agrees with equals. */
  readonly isCertain: boolean;
  /** Fields that the author hashes and that the new hash should not lose. */
  readonly wanted: ReadonlySet<string>;
  readonly usage: Usage;
}

/** Which of the compared fields to hash: those that the author chose, or all that never change. */
export type Selection = "hashed" | "stable";

export function planFor(
  type: ValueType | undefined,
  hash: Hash | undefined,
  selection: Selection,
  without?: ReadonlySet<string>,
): Plan | undefined {
  const equality = type && equalityOf(type);
  const isStable = (field: string): boolean =>
    !without?.has(field) && (!type || neverChanges(holderOf(type, hash), field, hashed.has(field)));
  const hashed = new Set(hash ? [...fieldsIn(hash.result), ...(hash.cache ? [] : touchedFields(hash))] : []);
  if (type && equality?.kind === "value") {
    const plan = planFromEquality(type, equality, hash, hashed, selection, isStable);
    const planned = new Set(plan.parts.flatMap(fieldsOfPart));
    // Where equals is not understood, the author's own choice of fields is the better offer.
    const isComplete =
      hash !== undefined && [...fieldsIn(hash.result)].every((field) => planned.has(field) || !isStable(field));
    if (!hash || equality.isUnderstood || (planned.size > 0 && (isComplete || disagreementOf(type)))) return plan;
  }
  if (!hash || (type && disagreementOf(type))) return undefined;
  const { parts, isExact } = partsOfHash(hash);
  const isLawful =
    equality?.kind === "identity" || (equality?.kind === "none" && type !== undefined && !mayHaveOtherEquality(type));

  const keeps = (field: string): boolean => selection === "hashed" || isStable(field);
  return {
    parts: parts.filter((part) => fieldsOfPart(part).every(keeps)),
    isCertain: isLawful && isExact,
    wanted: new Set([...hashed].filter(keeps)),
    usage: usageOf(hash),
  };
}

/** A field that the author does not hash yet must not even look as if it changes. */
function neverChanges(owner: Owner, field: string, isHashed: boolean): boolean {
  return (
    laterWritesOf(owner, field).length === 0 &&
    (isHashed || !(mayBeChangedInPlace(owner, field) || mayBeAssignedInBulk(owner, field)))
  );
}

/** The owner of the fields: for a comparer, the class of what it compares. */
function holderOf({ owner, isComparer }: ValueType, hash: Hash | undefined): Owner {
  const input = isComparer && hash ? nodesOf([hash.result]).find((expr) => expr.kind === "input") : undefined;
  return input?.owner ?? owner;
}

/** A static `equals`, an `isEqual` or a subclass's `equals` may be what this hash is paired with. */
function mayHaveOtherEquality({ owner }: ValueType): boolean {
  const family = [...lineageOf(owner), ...descendantsOf(owner)];
  const keys = family.flatMap(({ members, statics }) => [...members.keys(), ...statics.members.keys()]);
  return keys.some((key) => saysEquality(key));
}

function planFromEquality(
  type: ValueType,
  equality: ValueEquality,
  hash: Hash | undefined,
  hashed: Set<string>,
  selection: Selection,
  isStable: (field: string) => boolean,
): Plan {
  const { file, owner } = type;
  const isAboutHash = (fact: Fact): boolean =>
    fact.kind === "sometimes"
      ? fact.branches.flat().every(isAboutHash)
      : fact.kind === "same" && isTheHash({ file, cache: hash?.cache }, fact.subject);
  const facts = equality.facts.filter((fact) => relates(fact) && !isAboutHash(fact));
  for (const field of type.isComparer ? [] : hashed) {
    const origin = originOf(owner, field);
    if (origin.kind === "derived") for (const source of fieldsIn(origin.expr)) hashed.add(source);
  }
  const hashesCompared = facts.some((fact) => fieldsOfFact(fact).some((field) => hashed.has(field)));
  const isChosen = (fields: readonly string[]): boolean =>
    selection === "hashed" && hashesCompared
      ? fields.some((field) => hashed.has(field)) && fields.every((field) => hashed.has(field) || isStable(field))
      : fields.every(isStable);
  const inherited = hash && superPart(type, equality, hash, selection === "stable" ? isStable : () => true);
  const covered = new Set(inherited ? fieldsOfPart(inherited) : []);
  const chosen = facts.filter(
    (fact) =>
      isChosen(fieldsOfFact(fact)) &&
      !readsChangingPart(file, fact, hashed) &&
      !(covered.size > 0 && fieldsOfFact(fact).every((field) => covered.has(field))),
  );
  const used = new Set<Fact>();
  const parts = partsOf(
    file,
    chosen.filter(({ isForSomeKinds }) => !isForSomeKinds),
    0,
    used,
  );
  const losesNothing = chosen.every(
    (fact) =>
      used.has(fact) || !(fact.isForSomeKinds === true || fieldsOfFact(fact).some((field) => hashed.has(field))),
  );
  const reliesOnHash =
    equality.facts.some(isAboutHash) && hash !== undefined && unsettledPaths(hash.result, equality).length > 0;
  const isCertain =
    equality.isVisible &&
    facts.every(isUnderstood) &&
    losesNothing &&
    !reliesOnHash &&
    !(hash && leaksSelf(hash.result, isOwnHashInput)) &&
    [...used].every((fact) => isProven(file, fact, facts)) &&
    [...used].every((fact) => canBeReadAlways(type, equality, hash, fact)) &&
    descendantsAgree(type, [...used]);

  return {
    parts: inherited ? [inherited, ...parts] : parts,
    isCertain,
    wanted: new Set(chosen.flatMap(fieldsOfFact).filter((field) => hashed.has(field))),
    usage: usageOf(hash, equality),
  };
}

/** `pos.x`, where `pos` is not hashed yet and its own class writes `x`. */
function readsChangingPart(file: File, { expr }: Fact, hashed: ReadonlySet<string>): boolean {
  return nodesOf([expr]).some((part) => {
    if (part.kind !== "read" || isField(part) || hashed.has(fieldOf(part) ?? "")) return false;
    const { owner } = typeOf(file, part.object);
    return owner !== undefined && laterWritesOf(owner, part.name).length > 0;
  });
}

/** A call that takes the whole value for its identity, or to hash it again, reads nothing that a new hash could miss. */
function isOwnHashInput(use: Expr): boolean {
  return (
    (use.kind === "call" && HASH_HELPERS.get(use.callee)?.takes === "value") ||
    (use.kind === "unknown" && use.parts.length === 1 && use.node.type === "CallExpression")
  );
}

/** The author's `super.hashCode()`, if equal values share all that it reads. */
function superPart(
  type: ValueType,
  equality: ValueEquality,
  hash: Hash,
  isAllowed: (field: string) => boolean,
): Part | undefined {
  const call = nodesOf([hash.result]).findLast((expr) => isSuperHash(hash.file, expr));
  if (!call || ![...fieldsIn(call)].every(isAllowed)) return undefined;
  const base = lineageOf(type.owner)[1];
  const baseType = base && valueTypesOf(base).find(({ protocol }) => protocol === type.protocol);
  const inherited = valueEqualityOf(baseType);
  const agreesThroughBase =
    baseType && inherited && !disagreementOf(baseType) && guarantees(equality, inherited.facts.filter(relates));
  return agreesThroughBase || unsettledPaths(call, equality).length === 0 ? { kind: "super", call } : undefined;
}
