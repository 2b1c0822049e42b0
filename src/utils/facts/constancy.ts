import { valueEqualityOf } from "../model/equality/equality.js";
import { nodesOf, type Expr } from "../model/expr.js";
import { instanceType, memberOfType } from "../model/field-types.js";
import { isHashKey } from "../model/file.js";
import type { Hash } from "../model/hashes.js";
import { fieldOf, fieldsIn, isField } from "../model/inputs.js";
import { originOf } from "../model/origins.js";
import type { ValueType } from "../model/value-types.js";
import { laterWritesOf } from "../model/writes.js";
import { HASH_HELPERS, IDENTITY_HASH } from "../protocols/functions.js";
import { parametersOf, returnedBy } from "../syntax/nodes.js";
import type { Degeneracy } from "./degeneracy.js";

/** A hash that is the same for every value, though values differ. */
export function constant(hash: Hash): Degeneracy | undefined {
  const { file, type, fn, name, nameNode, result, events } = hash;

  const nodes = nodesOf([result], (expr) =>
    isFixedField(type, expr) ? [] : expr.kind === "outer" && expr.value ? [expr.value] : expr.children,
  );
  if (!nodes.every((expr) => isFixedField(type, expr) || isPureStep(expr))) return undefined;
  const at = { node: returnedBy(fn) ?? nameNode, anchor: nameNode };
  if (!type) {
    const isStub = isHashKey(file, name) && parametersOf(fn).length > 0 && !events.some(({ kind }) => kind === "use");
    return isStub ? { kind: "stub", at, inputs: [] } : undefined;
  }
  const compared = comparedSubjects(type);
  const state = compared.filter(
    (subject) => type.isComparer || [...fieldsIn(subject)].some((field) => !isFixed(type, field)),
  );
  const unset = nodes.find((expr) => isField(expr) && originOf(type.owner, fieldOf(expr) ?? "").kind === "unset");
  // A field that equals compares is state, even if this file is not where it is set.
  if (state.length === 0 || compared.some(({ shape }) => shape === unset?.shape)) return undefined;
  return unset ? { kind: "unset", at: unset, inputs: [unset] } : { kind: "constant", at, inputs: state };
}

function comparedSubjects(type: ValueType): Expr[] {
  return (valueEqualityOf(type)?.facts ?? []).flatMap((fact) => {
    if (fact.kind === "either") return [fact.first, fact.second];
    return fact.kind === "same" ? [fact.subject] : fact.kind === "contains" ? [fact.collection] : [];
  });
}

/** Whether this reads a field that is the same for every instance of the class. */
export function isFixedField(type: ValueType | undefined, expr: Expr): boolean {
  return type !== undefined && isField(expr) && isFixed(type, fieldOf(expr) ?? "");
}

function isFixed({ owner, isComparer }: ValueType, field: string): boolean {
  const { kind } = isComparer ? { kind: "unknown" } : originOf(owner, field);
  if (kind !== "constant") return kind === "unset";
  return !memberOfType(instanceType(owner), field)?.isWritable && laterWritesOf(owner, field).length === 0;
}

function isPureStep(expr: Expr): boolean {
  if (expr.kind === "call") return HASH_HELPERS.has(expr.callee) && expr.callee !== IDENTITY_HASH;
  return expr.kind === "outer"
    ? expr.value !== undefined
    : ["const", "unary", "binary", "choice", "text"].includes(expr.kind);
}
