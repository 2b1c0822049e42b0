import type { File } from "../../file.js";
import { uniqueBy } from "../../memo.js";
import { checksBeside, type Lowering, type Relation } from "../../model/equality/relations.js";
import { type Expr, nodesOf, sidelessShape } from "../../model/graph/expr.js";
import { describeInput, fieldOf, fieldsIn, isField } from "../../model/graph/inputs.js";
import { typeOf } from "../../model/lower/expr-types.js";
import { constructionOf, originOf } from "../../model/lower/origins.js";
import { findField, lineageOf } from "../../model/owners/inheritance.js";
import type { Owner } from "../../model/owners/owners.js";
import { laterWritesOf } from "../../model/state/writes.js";
import { combinations, isFree, poolOf } from "./pools.js";
import { showSample } from "./sample-values.js";
import { sampleKindOf, slotsIn } from "./samples.js";
import type { Specimen } from "./trials.js";

/** The instances of one class, or the plain data, that some functions of two values can be tried on. */
export class Population {
  /** The slots that callers can fill as they like, each with its values. */
  readonly pools = new Map<Expr, unknown[]>();
  readonly slots: readonly Expr[];
  readonly #fixed = new Map<number, unknown>();

  constructor(
    readonly owner: Owner | undefined,
    relation: Relation,
    others: readonly Lowering[] = [],
  ) {
    const { file } = relation;
    const lowerings = [relation, ...others];
    const roots = lowerings.map(({ result }) => result);
    // A field that is checked on the way may not take every value.
    const checks = [...lowerings.flatMap(checksBeside), ...(owner ? lineageOf(owner).flatMap(constructorTests) : [])];
    const checked = new Set(checks.flatMap((check) => [...fieldsIn(check)]));
    this.slots = uniqueBy(
      roots.flatMap((root) => slotsIn(file, root)),
      sidelessShape,
    ).slice(0, MAX_SLOTS);
    for (const slot of this.slots) {
      const constant = owner && constantIn(owner, slot);
      if (constant?.kind === "const") this.#fixed.set(sidelessShape(slot), constant.value);
      else if (!checked.has(fieldOf(slot) ?? "") && isFree(file, owner, slot, this.slots) && isData(file, slot, roots))
        this.pools.set(slot, poolOf(slot, roots, relation).filter(hasNoRepeats));
    }
  }

  /** An instance with these values, and the plainest for the rest. */
  specimen(values: Iterable<readonly [number, unknown]> = []): Specimen {
    const plainest = [...this.pools].map(([slot, pool]) => [sidelessShape(slot), pool[0]] as const);
    return { owner: this.owner, sample: new Map([...this.#fixed, ...plainest, ...values]) };
  }

  /** Instances that differ in these fields alone; none if another field that matters may follow from them. */
  varying(fields: readonly string[], limit: number): Specimen[] {
    const varied = this.slotsOf(fields);
    const isIndependent = (slot: Expr): boolean => {
      const field = fieldOf(slot) ?? "";
      if (fields.includes(field)) return this.pools.has(slot);
      const origin = this.owner ? originOf(this.owner, field) : undefined;
      if (origin?.kind === "derived") return !fields.some((source) => fieldsIn(origin.expr).has(source));
      return origin?.kind !== "unknown" && origin?.kind !== "unset";
    };
    if (varied.length === 0 || !this.slots.every(isIndependent)) return [];
    return combinations(varied, this.pools, limit).map((sample) => this.specimen(sample));
  }

  slotsOf(fields: Iterable<string>): Expr[] {
    const names = new Set(fields);
    return [...this.pools.keys()].filter((slot) => names.has(fieldOf(slot) ?? ""));
  }
}

const MAX_SLOTS = 32;

/** `{ x: 1, y: 2 }`. */
export function showSpecimen({ sample }: Specimen, slots: readonly Expr[]): string {
  const shown = slots.map((slot) => `${describeInput(slot)}: ${showSample(sample.get(sidelessShape(slot)))}`);
  return `{ ${shown.join(", ")} }`;
}

function constructorTests(owner: Owner): Expr[] {
  const events = constructionOf(owner)?.events ?? [];
  return events.flatMap((event) => (event.kind === "test" && event.node.type === "IfStatement" ? [event.expr] : []));
}

/** What construction puts in a field of every instance, if nothing changes it. */
function constantIn(owner: Owner, slot: Expr): Expr | undefined {
  const field = isField(slot) ? findField(owner, fieldOf(slot) ?? "") : undefined;
  const isFixed = field && laterWritesOf(owner, field.name).length === 0 && field.isReadonly;
  return isFixed ? constructionOf(field.owner)?.values.get(field.name) : undefined;
}

/** Whether the samples of a slot are values that it can really hold, and no stand-ins for objects or enum members. */
function isData(file: File, slot: Expr, roots: readonly Expr[]): boolean {
  const type = typeOf(file, slot);
  const kind = sampleKindOf(file, slot, roots);
  if (kind === "array" || kind === "set" || kind === "map")
    return !type.isTuple && /^(?:number|string|unknown)$/.test(type.element?.().kind ?? "unknown");
  if (kind !== "unknown")
    return kind === "boolean" || (/^(?:number|string|date)$/.test(kind) && (type.values ?? Infinity) === Infinity);
  // An untyped field is taken for a number only if nothing but operators are applied to it.
  const uses = nodesOf(roots).filter(({ children }) =>
    children.some((child) => sidelessShape(child) === sidelessShape(slot)),
  );
  return (
    type.path === undefined &&
    uses.every((use) => use.kind === "binary" || use.kind === "unary" || use.kind === "choice")
  );
}

/** A list that is searched for items is seldom meant to hold one twice. */
function hasNoRepeats(value: unknown): boolean {
  return !Array.isArray(value) || new Set(value).size === value.length;
}

/** The values of a counterexample, under the names that messages give them. */
export function exampleData([first = "", second = "", third = ""]: readonly string[]): Record<string, string> {
  return { first, second, third };
}
