import { uniqueBy } from "../../memo.js";
import { valueEqualityOf } from "../../model/equality/equality.js";
import { lowerBetween, lowerFree, type Lowering, type Relation } from "../../model/equality/relations.js";
import type { Expr } from "../../model/graph/expr.js";
import { fieldOf, fieldsIn } from "../../model/graph/inputs.js";
import { typeOfPattern } from "../../model/lower/expr-types.js";
import { findMember, lineageOf } from "../../model/owners/inheritance.js";
import type { Member, Owner } from "../../model/owners/owners.js";
import { constructionsOf } from "../../model/owners/references.js";
import type { ValueType } from "../../model/owners/value-types.js";
import { parametersOf, patternOf, requiredParameters } from "../../syntax/nodes.js";
import { Population, showSpecimen } from "../evaluate/populations.js";
import { slotsIn } from "../evaluate/samples.js";
import { evaluatorOf, judgeOf, type Specimen } from "../evaluate/trials.js";
import { equalsFaults } from "./equals-faults.js";
import { hasTolerance } from "./laws.js";

/** Two values on which a type's order and its equality disagree. */
export interface Misorder {
  /** Equal values are ordered apart, or unequal ones are tied. */
  readonly kind: "apart" | "tied";
  readonly member: Member;
  /** Where the order reads the field in which they differ, if it does. */
  readonly at: Expr | undefined;
  readonly field: string;
  readonly example: readonly string[];
}

const ORDER_KEYS = ["compareTo", "compare", "CompareTo"];
const MAX_SPECIMENS = 12;

/** At most one of each kind for each ordering member, unless the type inherits both that and its `equals`. */
export function misordersOf(type: ValueType): Misorder[] {
  const { owner, isComparer } = type;
  const members = ORDER_KEYS.flatMap((key) => [
    ...withParameters(findMember(owner, key), isComparer ? 2 : 1),
    ...withParameters(isComparer ? undefined : owner.statics.members.get(key), 2),
  ]);
  const equality = members.length > 0 && !isEnumerated(owner) ? valueEqualityOf(type) : undefined;
  // A tolerance cannot be an order's, and an order cannot agree with a broken equals.
  if (!equality || hasTolerance(equality) || equalsFaults(type, equality).length > 0) return [];
  const found = members.flatMap((member) => {
    const isOwn = member.owner === owner || type.equals?.owner === owner;
    const order = isOwn ? lowerOrder(type, member) : undefined;
    return order ? misordersIn(type, equality, member, order) : [];
  });
  // A static `compare` that only calls `compareTo` has no fault of its own.
  return uniqueBy(found, ({ kind, field }) => `${kind} ${field}`);
}

/** Whether every instance in sight is a static constant, so that any one field may tell which it is. */
function isEnumerated(owner: Owner): boolean {
  const constants = new Set([...owner.statics.fields.values()].map(({ initializer }) => initializer));
  const made = constructionsOf(owner);
  return made.length > 1 && made.every((call) => constants.has(call));
}

function withParameters(member: Member | undefined, count: number): Member[] {
  return member?.kind === "method" && member.fn && requiredParameters(member.fn) === count ? [member] : [];
}

function lowerOrder({ file, owner, isComparer }: ValueType, member: Member): Lowering | undefined {
  const { fn } = member;
  if (!fn) return undefined;
  if (isComparer) return lowerFree(file, fn);
  // It may order values of some other class.
  const named = parametersOf(fn).map((parameter) => typeOfPattern(file, patternOf(parameter)).owner);
  return named.every((other) => !other || lineageOf(owner).includes(other))
    ? lowerBetween(file, member, owner, owner)
    : undefined;
}

function misordersIn(type: ValueType, equality: Relation, member: Member, order: Lowering): Misorder[] {
  const population = new Population(type.isComparer ? undefined : type.owner, equality, [order]);
  const found = [...new Set([...fieldsIn(order.result), ...fieldsIn(equality.result)])].flatMap((field): Misorder[] => {
    const isShared = (other: string): boolean => other !== field;
    const [judge, compare] = [judgeOf(equality, isShared), evaluatorOf(type.file, order.result, isShared)];
    const specimens = population.varying([field], MAX_SPECIMENS);
    const valid = specimens.filter((own) => compare(own, { ...own }) === 0 && judge(own, { ...own }).kind === "equal");
    return valid.flatMap((second, index) =>
      valid.slice(0, index).flatMap((first): Misorder[] => {
        const sign = compare(first, second);
        if (
          typeof sign !== "number" ||
          Number.isNaN(sign) ||
          judge(first, second).kind !== (sign === 0 ? "unequal" : "equal")
        )
          return [];
        // An order that drops fractions is one of whole numbers.
        if (sign === 0 && [first, second].some(holdsFraction)) return [];
        const at = slotsIn(type.file, order.result).find((slot) => fieldOf(slot) === field);
        const example = [first, second].map((specimen) => showSpecimen(specimen, population.slotsOf([field])));
        return [{ kind: sign === 0 ? "tied" : "apart", member, at, field, example }];
      }),
    );
  });
  return uniqueBy(found, ({ kind }) => kind);
}

function holdsFraction({ sample }: Specimen): boolean {
  return [...sample.values()].some((value) => typeof value === "number" && !Number.isInteger(value));
}
