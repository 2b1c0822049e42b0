import type { TSESTree } from "@typescript-eslint/utils";
import { isHashValue } from "../facts/range/absolute.js";
import { rangeOf } from "../facts/range/range.js";
import { type File, isHashKey } from "../file.js";
import { type Expr, outcomesOf } from "../model/graph/expr.js";
import { hashCallOf } from "../model/hashes/hashes.js";
import { valueAt } from "../model/lower/entry.js";
import { typeOf } from "../model/lower/expr-types.js";
import { pathOf } from "../model/modules/paths.js";
import { findField } from "../model/owners/inheritance.js";
import { saysDigest } from "../syntax/names.js";
import { enclosingFunction, methodCall, type Node, unwrap } from "../syntax/nodes.js";
import { descendants, nodesAround } from "../syntax/search.js";
import { codeOf } from "../syntax/source.js";
import { readsOf, variableOf } from "../syntax/variables.js";
import { dictionaryOf } from "./collections.js";
import { argumentsOf, destinationsOf, readsAfter } from "./flow.js";

type Remainder = TSESTree.AssignmentExpression | TSESTree.BinaryExpression;

/** `hash % n` where the hash may be negative and the result indexes a list. */
export function negativeIndexes(file: File): Remainder[] {
  const remainders = nodesAround(file.source, /%/g).filter(
    (node): node is Remainder =>
      (node.type === "BinaryExpression" || node.type === "AssignmentExpression") && node.operator.startsWith("%"),
  );
  return remainders.filter((node) => becomesIndex(file, node) && mayBeNegativeHash(file, node.left));
}

function becomesIndex(file: File, remainder: Remainder): boolean {
  const starts =
    remainder.type === "BinaryExpression" ? [remainder] : [remainder, ...readsAfter(remainder.left, remainder)];
  const rounded = ({ parent }: Node): Node[] =>
    parent?.type === "CallExpression" && /^Math\.(?:floor|trunc|round)$/.test(pathOf(file, parent.callee) ?? "")
      ? destinationsOf(file, parent)
      : [];
  const uses = starts.flatMap((start) => destinationsOf(file, start)).flatMap((use) => [use, ...rounded(use)]);

  const isIndex = (use: Node): boolean => {
    const { parent } = use;
    if (parent?.type === "MemberExpression")
      return parent.computed && parent.property === use && !dictionaryOf(file, parent.object);
    return (
      parent?.type === "CallExpression" &&
      parent.arguments[0] === use &&
      /^char(?:Code)?At$/.test(methodCall(parent)?.name ?? "")
    );
  };
  // Code that looks at the sign goes on to correct it.
  const isSignTest = ({ parent }: Node): boolean =>
    parent?.type === "BinaryExpression" &&
    /^[<>]=?$/.test(parent.operator) &&
    [parent.left, parent.right].some((side) => side.type === "Literal" && side.value === 0);
  return uses.some(isIndex) && ![...uses, ...otherReadsOf(file, remainder.left)].some(isSignTest);
}

/** The reads of a variable, or those of a property in the same function. */
function otherReadsOf({ source }: File, value: Node): readonly Node[] {
  const variable = value.type === "Identifier" ? variableOf(value) : undefined;
  if (variable) return readsOf(variable);
  const text = codeOf(value);
  return descendants(enclosingFunction(value) ?? source.ast).filter(
    (node) => node.type === value.type && codeOf(node) === text,
  );
}

function mayBeNegativeHash(file: File, node: Node, followsCallers = true): boolean {
  const value = valueAt(file, node);
  if (!value || typeOf(file, value).kind === "bigint") return false;
  const id = unwrap(node);
  const parameter = value.kind === "input" && id.type === "Identifier" ? variableOf(id) : undefined;
  if (parameter)
    return followsCallers && argumentsOf(file, parameter).some((argument) => mayBeNegativeHash(file, argument, false));
  const range = rangeOf(file, value);
  if (range.min >= 0 || !isHashValue(file, value, node)) return false;
  return range.signed || outcomesOf(value).some((outcome) => isAnyonesHash(file, outcome));
}

/** A hash member, or a hash function that callers supply: the protocol lets either return a negative number. */
function isAnyonesHash(file: File, expr: Expr): boolean {
  const call = hashCallOf(file, expr);
  if (!call || expr.via || saysDigest(call.name)) return false;
  if (call.isMember) return rangeOf(file, expr).min < 0;
  if (expr.kind === "apply") return expr.target.kind === "input" || expr.target.kind === "read";
  const holder = expr.kind === "method" ? expr.object : undefined;
  const owner = holder?.kind === "input" ? holder.owner : undefined;
  return (
    expr.kind === "method" &&
    (isHashKey(file, expr.name) || (owner !== undefined && findField(owner, expr.name) !== undefined))
  );
}
