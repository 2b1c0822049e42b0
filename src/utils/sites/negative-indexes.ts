import type { TSESTree } from "@typescript-eslint/utils";
import { isHashValue } from "../facts/range/absolute.js";
import { rangeOf } from "../facts/range/range.js";
import { type File, isHashKey } from "../file.js";
import { CONVERSIONS } from "../libraries/index.js";
import { memo } from "../memo.js";
import { type Expr, outcomesOf } from "../model/graph/expr.js";
import { hashCallOf } from "../model/hashes/hash-calls.js";
import { valueAt } from "../model/lower/entry.js";
import { typeOf } from "../model/lower/expr-types.js";
import { pathOf } from "../model/modules/paths.js";
import { findField } from "../model/owners/inheritance.js";
import { typeOfAnnotation } from "../model/types/annotations.js";
import { saysDigest } from "../syntax/names.js";
import { enclosingFunction, methodCall, type Node, propertyName, unwrap } from "../syntax/nodes.js";
import { descendants, nodesAround } from "../syntax/search.js";
import { resolve, variableOf } from "../syntax/variables.js";
import { dictionaryOf } from "./collections.js";
import { declarationOf } from "./declarations.js";
import { destinationsOf, readsAfter } from "./flow.js";
import { argumentsOf } from "./functions.js";
import { resultOfMethod } from "./narrow-hashes.js";
import { collectionOf } from "./origins.js";
import { isSamePlace } from "./places.js";
import { mayComeFromHash } from "./sources.js";

type Remainder = TSESTree.AssignmentExpression | TSESTree.BinaryExpression;

/** `hash % n` where the hash may be negative and the result indexes a list. */
export function negativeIndexes(file: File): Remainder[] {
  const remainders = nodesAround(file.source, "%").filter(
    (node): node is Remainder =>
      (node.type === "BinaryExpression" || node.type === "AssignmentExpression") && node.operator.startsWith("%"),
  );
  return remainders.filter((node) => {
    const uses = mayComeFromHash(file, node.left) ? usesOf(file, node) : [];
    return (
      uses.some((use) => isIndex(file, use, node.right)) &&
      !uses.some(isSignTest) &&
      !hasSignTested(file, node.left) &&
      mayBeNegativeHash(file, node.left)
    );
  });
}

/** Where a remainder goes, rounded or not. */
function usesOf(file: File, remainder: Remainder): Node[] {
  const starts =
    remainder.type === "BinaryExpression" ? [remainder] : [remainder, ...readsAfter(remainder.left, remainder)];
  const rounded = ({ parent }: Node): Node[] =>
    parent?.type === "CallExpression" && /^Math\.(?:floor|trunc|round)$/.test(pathOf(file, parent.callee) ?? "")
      ? destinationsOf(file, parent)
      : [];
  return starts.flatMap((start) => destinationsOf(file, start)).flatMap((use) => [use, ...rounded(use)]);
}

function isIndex(file: File, use: Node, divisor: Node): boolean {
  const { parent } = use;
  if (parent?.type === "MemberExpression")
    return parent.computed && parent.property === use && !dictionaryOf(file, parent.object);
  return (
    parent?.type === "CallExpression" &&
    parent.arguments[0] === use &&
    (/^char(?:Code)?At$/.test(methodCall(parent)?.name ?? "") || indexesList(file, parent, divisor))
  );
}

/** Code that looks at the sign goes on to correct it. */
function isSignTest({ parent }: Node): boolean {
  return (
    parent?.type === "BinaryExpression" &&
    /^[<>]=?$/.test(parent.operator) &&
    [parent.left, parent.right].some((side) => side.type === "Literal" && side.value === 0)
  );
}

/** Whether any read of a variable, or one of a property in the same function, has its sign looked at. */
function hasSignTested({ source }: File, value: Node): boolean {
  const variable = value.type === "Identifier" ? variableOf(value) : undefined;
  const code = variable?.scope.block ?? enclosingFunction(value) ?? source.ast;
  return signTestedIn(code).some((node) => isSameValue(node, value));
}

const signTestedIn = memo((code: Node) => descendants(code).filter(isSignTest));

/** The same place, or the same call on it. */
function isSameValue(first: Node, second: Node): boolean {
  if (first.type !== "CallExpression" || second.type !== "CallExpression") return isSamePlace(first, second);
  const others = [second.callee, ...second.arguments];
  return [first.callee, ...first.arguments].every((part, index) => isSamePlace(part, others[index] ?? second));
}

/** `list.get(i)`, where the hash was divided by the size of that list. */
function indexesList(file: File, call: TSESTree.CallExpression, divisor: Node): boolean {
  const method = methodCall(call);
  const size = resolve(divisor);
  const measure = size.type === "CallExpression" ? unwrap(size.callee) : size;
  return (
    (method?.name === "get" || method?.name === "set") &&
    measure.type === "MemberExpression" &&
    /^(?:size|length|count)$/.test(propertyName(measure) ?? "") &&
    isSamePlace(measure.object, method.receiver) &&
    !collectionOf(file, method.receiver) &&
    // Immutable's lists count a negative index from the end.
    !isLibraryList(file, method.receiver)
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
  const isSigned = (outcome: Expr): boolean => {
    const result = resultOfMethod(file, outcome);
    if (!result) return isAnyonesHash(file, outcome);
    const { min, signed } = rangeOf(file, result);
    return min < 0 && (signed || isAnyonesHash(file, outcome));
  };
  return range.signed || outcomesOf(value).some(isSigned);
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

function isLibraryList(file: File, list: Node): boolean {
  const { initial, annotation } = declarationOf(file, list) ?? {};
  const made = initial && unwrap(initial);
  const path = made && "callee" in made ? pathOf(file, made.callee) : typeOfAnnotation(file, annotation).path;
  return [...CONVERSIONS.values()].some(({ lists }) => lists.includes(path?.replace(/\.of$/, "") ?? ""));
}
