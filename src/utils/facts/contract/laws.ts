import type { File } from "../../file.js";
import { uniqueBy } from "../../memo.js";
import { areMirrored, comparisonIn } from "../../model/equality/atoms.js";
import { type Condition, conditionsOf, identityIn } from "../../model/equality/conditions.js";
import { type Fact, fieldsOfFact, ofKind } from "../../model/equality/facts.js";
import type { Relation } from "../../model/equality/relations.js";
import { BOTH, type Expr, nodesOf, sidelessShape } from "../../model/graph/expr.js";
import { fieldsIn, isPath } from "../../model/graph/inputs.js";
import { typeOf, typeOfPattern } from "../../model/lower/expr-types.js";
import { descendantsOf, findMember, isConcrete, lineageOf } from "../../model/owners/inheritance.js";
import type { Owner } from "../../model/owners/owners.js";
import type { ValueType } from "../../model/owners/value-types.js";
import { isObject } from "../../model/types/types.js";
import { parametersOf, patternOf } from "../../syntax/nodes.js";
import { Population, showSpecimen } from "../evaluate/populations.js";
import { itemsOf } from "../evaluate/sample-values.js";
import { sampleKindOf } from "../evaluate/samples.js";
import { classNamedBy, judgeOf, type Specimen, unlawfulAmong } from "../evaluate/trials.js";
import { mayCompareSize } from "./prefixes.js";

// The laws of equality, tried on sample instances of one type.

/** A law that an equality breaks, with the values that show it. */
export interface Breach {
  readonly kind: "itself" | "ownType" | "copy" | "asymmetric" | "intransitive" | "unguarded" | "missing" | "notANumber";
  readonly at: Expr;
  readonly name: string;
  /** The values, as a message shows them. */
  readonly example: readonly string[];
}

/** How many values are compared with each other, for each group of fields. */
const MAX_SPECIMENS = 16;
const MAX_GROUPS = 8;

/** The class of the values, unless they are arguments. */
function classOf(type: ValueType | undefined): Owner | undefined {
  return type?.isComparer ? undefined : type?.owner;
}

/** A value equals itself and its copy, and equality is symmetric and transitive. */
export function brokenLaw(type: ValueType | undefined, relation: Relation): Breach | undefined {
  return rejectsOwnType(type, relation) ?? rejectsCopy(type, relation) ?? breaksEquivalence(type, relation);
}

/** Whether it refuses every instance of its own class, whatever their fields hold. */
export function rejectsOwnType(type: ValueType | undefined, relation: Relation): Breach | undefined {
  const conditions = conditionsOf(relation.result);
  const itself = conditions.find(({ expr, holds }) => identityIn(expr) === !holds);
  if (itself) return { kind: "itself", at: itself.expr, name: "", example: [] };
  const owner = classOf(type);
  // Instances of a base class may all belong to a subclass.
  if (!type || !owner || !isConcrete(owner) || descendantsOf(owner).length > 0) return undefined;
  const needsFields = conditions.some(({ expr }) => comparesFieldWithWhole(expr));
  const own = needsFields ? new Population(owner, relation).specimen() : { owner, sample: new Map() };
  const verdict = judgeOf(relation, () => true)(own, { ...own });
  if (verdict.kind !== "unequal" || (fieldsIn(verdict.at).size > 0 && !comparesFieldWithWhole(verdict.at)))
    return undefined;
  const { at } = verdict;
  const tested = at.kind === "binary" && at.op === "instanceof" ? classNamedBy(relation.file, at.right) : undefined;
  if (tested && tested !== owner && lineageOf(tested).includes(owner)) return undefined;
  // Without a hash it may be meant for values of another type, unless that type has the same member.
  const isCopied = tested && findMember(tested, type.protocol.equals) && !namesAnotherType(relation, tested);
  return type.hash || isCopied ? { kind: "ownType", at, name: "", example: [] } : undefined;
}

/** `this.text === other`. */
function comparesFieldWithWhole(test: Expr): boolean {
  const isStrict = test.kind === "binary" && (test.op === "===" || test.op === "!==");
  return isStrict && test.sides === BOTH && test.children.filter(({ kind }) => kind === "input").length === 1;
}

function namesAnotherType({ file, fn }: Relation, tested: Owner): boolean {
  const [parameter] = parametersOf(fn);
  return parameter !== undefined && typeOfPattern(file, patternOf(parameter)).owner === tested;
}

/** Tests that are equivalences by their form need no trial. */
function isPlainlyLawful({ file }: Relation, atom: Fact): boolean {
  if (atom.kind === "same") return !isObject(typeOf(file, atom.subject)) || isPath(atom.subject);
  return (
    atom.kind === "close" ||
    atom.expr.sides !== BOTH ||
    atom.kind === "identity" ||
    atom.kind === "denial" ||
    atom.kind === "guard"
  );
}

function rejectsCopy(type: ValueType | undefined, relation: Relation): Breach | undefined {
  const { file } = relation;
  // A denial that must hold is an inverted test.
  const inverted = ofKind(relation.facts, "denial").filter(({ expr }) => expr.sides === BOTH);
  const doubtful = new Set(
    [...relation.atoms.filter((atom) => !isPlainlyLawful(relation, atom)), ...inverted].flatMap(fieldsOfFact),
  );
  if (doubtful.size === 0) return undefined;
  const population = new Population(classOf(type), relation);
  const judge = judgeOf(relation, () => true);
  const isTyped = (slot: Expr): boolean => sampleKindOf(file, slot, [relation.result]) !== "unknown";
  for (const slot of population.slotsOf(doubtful)) {
    for (const value of population.pools.get(slot) ?? []) {
      const own = population.specimen([[sidelessShape(slot), value]]);
      const verdict = judge(own, { ...own });
      if (verdict.kind !== "unequal" || !comparesOneWithOther(file, verdict.at)) continue;
      const slots = population.slotsOf(fieldsIn(verdict.at));
      const isOrdinary = value !== undefined && value !== null && itemsOf(value)?.length !== 0;
      if (isOrdinary && slots.includes(slot) && slots.every(isTyped))
        return { kind: "copy", at: verdict.at, name: "", example: [showSpecimen(own, slots)] };
    }
  }
  return undefined;
}

/** Any bound on how far two values may lie apart. It is never transitive, and is chosen knowingly. */
export function hasTolerance({ atoms }: Relation): boolean {
  return atoms.some(
    ({ kind, expr }) => kind === "close" || (kind === "opaque" && expr.kind === "binary" && /^[<>]=?$/.test(expr.op)),
  );
}

/** Any other test may refuse some values on purpose, or hold only for those of some form, such as unit vectors. */
function comparesOneWithOther(file: File, test: Expr): boolean {
  const comparison = comparisonIn(file, test);
  return (
    test.sides === BOTH &&
    (comparison ? comparison.left.sides !== BOTH && comparison.right.sides !== BOTH : test.kind === "search")
  );
}

function breaksEquivalence(type: ValueType | undefined, relation: Relation): Breach | undefined {
  const { file, result, facts } = relation;
  if (hasTolerance(relation)) return undefined;
  if (facts.every(({ kind }) => /^(?:same|either|guard|denial|missing)$/.test(kind))) return undefined;
  const isDoubtful = ({ expr }: Condition): boolean => {
    const comparison = comparisonIn(file, expr);
    return expr.sides === BOTH && !(comparison && areMirrored(comparison.left, comparison.right));
  };
  const population = new Population(classOf(type), relation);
  const doubtful = uniqueBy(conditionsOf(result).filter(isDoubtful), ({ expr }) => [...fieldsIn(expr)].join());
  for (const { expr } of doubtful.slice(0, MAX_GROUPS)) {
    const fields = [...fieldsIn(expr)];
    const specimens = population.varying(fields, MAX_SPECIMENS).filter(likelyIn(relation, expr));
    const found = unlawfulAmong(
      specimens,
      judgeOf(relation, (field) => !fields.includes(field)),
    );
    const example = found?.map((specimen) => showSpecimen(specimen, population.slotsOf(fields)));
    if (example) return { kind: example.length === 2 ? "asymmetric" : "intransitive", at: expr, name: "", example };
  }
  return undefined;
}

/** Leaves out the values that callers are likely to rule out, though the class does not say so. */
function likelyIn(relation: Relation, test: Expr): (specimen: Specimen) => boolean {
  // Fractions that are cross-multiplied have no denominator of 0.
  const multiplies = nodesOf([test]).some((part) => part.kind === "binary" && (part.op === "*" || part.op === "/"));
  // Lists that are compared by position, or beside a count, may have lengths that are kept in step.
  const keepsLengths = mayCompareSize(relation) || ofKind(relation.atoms, "same").some(({ expr }) => expr.levels !== 0);
  const isLikely = (value: unknown): boolean =>
    typeof value === "object" ? !keepsLengths || (itemsOf(value)?.length ?? 2) === 2 : !multiplies || value !== 0;
  return ({ sample }) => [...sample.values()].every(isLikely);
}
