import type { TSESTree } from "@typescript-eslint/utils";
import { isHashValue } from "../facts/absolute.js";
import { cannotCollide } from "../facts/injectivity.js";
import { fits32Bits } from "../facts/intervals.js";
import { rangeOf } from "../facts/range.js";
import { groupBy } from "../memo.js";
import { typeOf } from "../model/expr-types.js";
import { outcomesOf, type Expr } from "../model/expr.js";
import { hashWords, isHashKey, type File } from "../model/file.js";
import { hashCallOf, hashOf } from "../model/hashes.js";
import { findField } from "../model/inheritance.js";
import { valueAt } from "../model/lower/entry.js";
import { valueTypesOf } from "../model/value-types.js";
import { IDENTITY_HASH } from "../protocols/functions.js";
import { saysDigest, saysEquality, saysHash } from "../protocols/names.js";
import {
  accessOn,
  callOf,
  contains,
  enclosingFunction,
  methodCall,
  propertyName,
  unwrap,
  wrapped,
  type Node,
} from "../syntax/nodes.js";
import { descendants, nodesAround } from "../syntax/search.js";
import { readsOf, variableOf } from "../syntax/variables.js";
import { dictionaryOf, keySinkAt, type KeySink } from "./collections.js";
import { argumentsOf, destinationsOf, readsAfter } from "./flow.js";

// Where hashes go once they are computed.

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
    remainder.type === "BinaryExpression" ? [remainder] : [remainder, ...readsAfter(file, remainder.left, remainder)];
  const rounded = ({ parent }: Node): Node[] =>
    parent?.type === "CallExpression" && /^Math\.(?:floor|trunc|round)$/.test(file.source.getText(parent.callee))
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
  const variable = value.type === "Identifier" ? variableOf(source, value) : undefined;
  if (variable) return readsOf(variable);
  const text = source.getText(value);
  return descendants(source, enclosingFunction(value) ?? source.ast).filter(
    (node) => node.type === value.type && source.getText(node) === text,
  );
}

function mayBeNegativeHash(file: File, node: Node, followsCallers = true): boolean {
  const value = valueAt(file, node);
  if (!value || typeOf(file, value).kind === "bigint") return false;
  const id = unwrap(node);
  const parameter = value.kind === "input" && id.type === "Identifier" ? variableOf(file.source, id) : undefined;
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

/** The first lookup in each collection that takes a 32-bit hash for the value itself. */
export function lookupsByHash(file: File): { lookup: Node; hash: Node; shape: KeySink["shape"] }[] {
  const calls = nodesAround(file.source, hashWords(file)).filter(
    (node) => node.type === "CallExpression" && namesHash(file, node),
  );
  const uses = calls.flatMap((hash) => {
    const sinks = keysFrom(file, hash).flatMap((key) => keySinkAt(file, key) ?? []);
    return sinks.length > 0 && canCollide(file, hash) ? sinks.map((sink) => ({ hash, sink })) : [];
  });
  return [...groupBy(uses, ({ sink }) => sink.origin ?? sink.node).values()].flatMap((group) => {
    const lookups = group.filter(({ sink }) => sink.isLookup);
    const [first] = lookups;
    if (!first || lookups.some(({ sink }) => isSearchedFurther(file, sink))) return [];
    return [{ lookup: first.sink.node, hash: first.hash, shape: first.sink.shape }];
  });
}

function namesHash(file: File, call: TSESTree.CallExpression): boolean {
  const callee = unwrap(call.callee);
  if (callee.type === "Identifier") return saysHash(callee.name);
  return (
    callee.type === "MemberExpression" &&
    (callee.computed ||
      saysHash(propertyName(callee) ?? "") ||
      isHashKey(file, propertyName(callee) ?? "") ||
      (callee.object.type === "Identifier" && callee.object.name === "Hash"))
  );
}

/** The hash itself, or its digits. */
function keysFrom(file: File, hash: Node): Node[] {
  return destinationsOf(file, hash).flatMap((use) => {
    const { parent } = use;
    const access = accessOn(use);
    const digits = access && propertyName(access) === "toString" ? callOf(access) : undefined;
    const isWhole =
      (parent?.type === "TemplateLiteral" && parent.expressions.length === 1) ||
      (parent?.type === "CallExpression" && parent.callee.type === "Identifier" && parent.callee.name === "String") ||
      (parent?.type === "BinaryExpression" &&
        /^(?:>>>|\|)$/.test(parent.operator) &&
        parent.right.type === "Literal" &&
        parent.right.value === 0);
    const same = digits ?? (isWhole ? parent : undefined);
    return same ? destinationsOf(file, same) : [use];
  });
}

function canCollide(file: File, node: Node): boolean {
  const value = valueAt(file, node);
  const call = value && hashCallOf(file, value);
  if (!value || !call || saysDigest(call.name) || call.name === IDENTITY_HASH) return false;
  const owner = call.isMember && call.args[0] ? typeOf(file, call.args[0]).owner : undefined;
  const own = (owner ? valueTypesOf(owner) : []).map(hashOf).find((hash) => hash?.name === call.name);
  const computed = own?.result ?? (value.via ? value : undefined);
  if (!computed)
    return call.isMember || (call.isLibrary && fits32Bits(rangeOf(file, value))) || isHashKey(file, call.name);
  const number = computed.kind === "method" && computed.name === "toString" ? computed.object : computed;
  // A hash without inputs is an id.
  return (
    (own ? number.sides !== 0 : call.args.length > 0) &&
    !cannotCollide(file, number) &&
    (fits32Bits(rangeOf(file, number)) ||
      (own !== undefined && number.kind === "binary" && typeOf(file, number).kind !== "string"))
  );
}

/** Whether what a lookup finds is a bucket, or a candidate that is then compared. */
function isSearchedFurther(file: File, { node, shape }: KeySink): boolean {
  const fn = enclosingFunction(node);
  const comparesValues = descendants(file.source, fn ?? wrapped(node).parent?.parent ?? node).some((part) => {
    const callee = part.type === "CallExpression" ? unwrap(part.callee) : undefined;
    const name =
      callee?.type === "MemberExpression"
        ? propertyName(callee)
        : callee?.type === "Identifier"
          ? callee.name
          : undefined;
    return name !== undefined && (saysEquality(name) || name === "is") && !contains(part, node);
  });
  if (comparesValues || shape === "set") return comparesValues;
  const { parent } = wrapped(node);
  const results = destinationsOf(
    file,
    parent?.type === "AssignmentExpression" && parent.left === wrapped(node) ? parent : node,
  );
  return results.some((use) => {
    const access = accessOn(use);
    const isCompared = (value: Node): boolean => {
      const test = wrapped(value).parent;
      return (
        test?.type === "BinaryExpression" &&
        /^[!=]==?$/.test(test.operator) &&
        [test.left, test.right].every(
          (side) => side.type !== "Literal" && !(side.type === "Identifier" && side.name === "undefined"),
        )
      );
    };
    const { parent: holder } = use;
    const isTakenApart = holder?.type === "VariableDeclarator" && holder.id.type !== "Identifier";
    if (isTakenApart) return file.source.getDeclaredVariables(holder).flatMap(readsOf).some(isCompared);
    if (!access)
      return use.parent?.type === "ForOfStatement" || use.parent?.type === "SpreadElement" || isCompared(use);
    return access.computed || BUCKET_MEMBERS.test(propertyName(access) ?? "") || isCompared(access);
  });
}

const BUCKET_MEMBERS =
  /^(?:push|unshift|splice|concat|find\w*|some|every|filter|forEach|includes|indexOf|has|get|set|add|delete|next)$/;
