import { valueEqualityOf } from "../../model/equality/equality.js";
import { relates } from "../../model/equality/facts.js";
import { checksBeside, lowerBetween, type Relation, relationOf } from "../../model/equality/relations.js";
import { nodesOf, OTHER, sidelessShape } from "../../model/graph/expr.js";
import { fieldOf, fieldsIn, isField } from "../../model/graph/inputs.js";
import { constructionOf, originOf } from "../../model/lower/origins.js";
import { descendantsOf, findField, findMember, isConcrete, lineageOf } from "../../model/owners/inheritance.js";
import type { Owner } from "../../model/owners/owners.js";
import type { ValueType } from "../../model/owners/value-types.js";
import { hasAnyMember } from "../../model/types/members.js";
import { requiredParameters } from "../../syntax/nodes.js";
import { Population, showSpecimen } from "../evaluate/populations.js";
import { classNamedBy, judgeOf, type Specimen, unlawfulAmong } from "../evaluate/trials.js";
import { equalsFaults } from "./equals-faults.js";

// The laws of equality between instances of two classes.

/** Instances of two classes whose equalities do not fit together. */
export interface Mismatch {
  readonly kind: "asymmetric" | "intransitive";
  /** The values, each with its class, as a message shows them. */
  readonly example: readonly string[];
}

/** How many other classes, and how many fields, one `equals` is tried with, and how deep its class may stand. */
const MAX_TRIED = 8;

export function mismatchOf(type: ValueType): Mismatch | undefined {
  const { owner, equals } = type;
  if (equals?.owner !== owner || type.isComparer || !isConcrete(owner) || lineageOf(owner).length > MAX_TRIED)
    return undefined;
  const equality = valueEqualityOf(type);
  const kindred = equality ? kindredOf(type, equality) : [];
  if (!equality || kindred.length === 0 || equalsFaults(type, equality).length > 0) return undefined;
  for (const other of kindred.slice(0, MAX_TRIED)) {
    const mismatch = mismatchBetween(type, other);
    if (mismatch) return mismatch;
  }
  return undefined;
}

/** Its ancestors, the subclasses that inherit its `equals`, and the classes that it tests for. */
function kindredOf({ file, owner, equals, protocol }: ValueType, { result }: Relation): Owner[] {
  const heirs = descendantsOf(owner)
    .slice(0, MAX_TRIED)
    .filter((heir) => findMember(heir, protocol.equals) === equals);
  const tested = nodesOf([result]).flatMap((expr) =>
    expr.kind === "binary" && expr.op === "instanceof" ? (classNamedBy(file, expr.right) ?? []) : [],
  );
  // A subclass that overrides the member answers for the pair itself.
  const strangers = tested.filter((other) => !lineageOf(other).includes(owner));
  return [...new Set([...lineageOf(owner).slice(1), ...heirs, ...strangers])].filter(
    (other) => isConcrete(other) && !fixesBaseFields(owner, other) && !fixesBaseFields(other, owner),
  );
}

/** A constant for the base class is a tag, which no instance of that class itself need share. */
function fixesBaseFields(heir: Owner, base: Owner): boolean {
  const lineage = lineageOf(heir);
  return lineage
    .slice(0, Math.max(lineage.indexOf(base), 0))
    .some(
      (between) =>
        constructionOf(between)?.events.some(
          (event) =>
            event.kind === "use" &&
            event.expr.node.type === "CallExpression" &&
            event.expr.node.callee.type === "Super" &&
            event.expr.children.some(({ sides }) => sides === 0),
        ) ?? true,
    );
}

function mismatchBetween({ file, owner, protocol }: ValueType, other: Owner): Mismatch | undefined {
  const classes = [other, owner];
  const trials = classes.flatMap((own) =>
    classes.flatMap((theirs) => {
      const member = findMember(own, protocol.equals);
      const lowering =
        member?.fn && requiredParameters(member.fn) === 1 ? lowerBetween(file, member, own, theirs) : undefined;
      // A check of the argument may throw for the other class.
      return lowering && !checksBeside(lowering).some(({ sides }) => sides & OTHER) ? [{ own, theirs, lowering }] : [];
    }),
  );
  const [first, second] = classes.map((own) => {
    const lowering = trials.find((trial) => trial.own === own && trial.theirs === own)?.lowering;
    const relation = lowering && relationOf(lowering);
    return relation?.facts.some(relates)
      ? new Population(
          own,
          relation,
          trials.map((trial) => trial.lowering),
        )
      : undefined;
  });
  if (!first || !second || trials.length < classes.length ** 2) return undefined;
  const isInherited = (field: string): boolean =>
    findField(owner, field) === findField(other, field) &&
    classes.every((own) => /^(?:free|varying)$/.test(originOf(own, field).kind));
  const fields = [...new Set(trials.flatMap(({ lowering }) => [...fieldsIn(lowering.result)]))].slice(0, MAX_TRIED);
  for (const varied of [undefined, ...fields]) {
    const judges = trials.map((trial) => ({
      ...trial,
      judge: judgeOf(trial.lowering, (field) => field !== varied && (trial.own === trial.theirs || isInherited(field))),
    }));
    const found = unlawfulAmong(
      [...specimensOf(first, other, owner, varied), ...specimensOf(second, owner, other, varied)],
      (own, theirs) =>
        judges.find((trial) => trial.own === own.owner && trial.theirs === theirs.owner)?.judge(own, theirs) ?? {
          kind: "unknown",
        },
    );
    if (found && new Set(found.map((specimen) => specimen.owner)).size > 1) {
      const example = found.map((specimen) => show(specimen, specimen.owner === other ? first : second));
      return { kind: found.length === 2 ? "asymmetric" : "intransitive", example };
    }
  }
  return undefined;
}

/** A field that only the other class has reads as undefined. */
function specimensOf(population: Population, owner: Owner, other: Owner, varied: string | undefined): Specimen[] {
  const lacks = (name: string): boolean =>
    hasAnyMember(owner, [name]) === false && findField(other, name) !== undefined;
  const absent = population.slots.filter((slot) => isField(slot) && lacks(fieldOf(slot) ?? ""));
  const [slot] = varied === undefined ? [] : population.slotsOf([varied]);
  const isFree = population.slots.every(
    (held) => absent.includes(held) || originOf(owner, fieldOf(held) ?? "").kind !== "derived",
  );
  const values = slot && isFree ? (population.pools.get(slot) ?? []).slice(0, 2) : [];
  const changes = slot && values.length > 0 ? values.map((value) => [[sidelessShape(slot), value] as const]) : [[]];
  return changes.map((change) =>
    population.specimen([...absent.map((held) => [sidelessShape(held), undefined] as const), ...change]),
  );
}

function show(specimen: Specimen, { pools }: Population): string {
  const name = `\`${specimen.owner?.name ?? "class"}\``;
  return pools.size > 0 ? `${name} ${showSpecimen(specimen, [...pools.keys()])}` : `a ${name}`;
}
