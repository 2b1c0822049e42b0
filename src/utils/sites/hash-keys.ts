import type { TSESTree } from "@typescript-eslint/utils";
import { cannotCollide } from "../facts/range/injectivity.js";
import { fits32Bits } from "../facts/range/intervals.js";
import { rangeOf } from "../facts/range/range.js";
import { type File, hashWords, isHashKey } from "../file.js";
import { isIdentityHash } from "../libraries/index.js";
import { groupBy } from "../memo.js";
import { hashCallOf, hashOf } from "../model/hashes/hashes.js";
import { valueAt } from "../model/lower/entry.js";
import { typeOf } from "../model/lower/expr-types.js";
import { valueTypesOf } from "../model/owners/value-types.js";
import { saysDigest, saysHash } from "../syntax/names.js";
import { accessOn, callOf, type Node, propertyName, unwrap } from "../syntax/nodes.js";
import { nodesAround } from "../syntax/search.js";
import { isSearchedFurther } from "./buckets.js";
import { type KeySink, keySinkAt } from "./collections.js";
import { destinationsOf } from "./flow.js";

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
  if (!value || !call || saysDigest(call.name) || isIdentityHash(call.name)) return false;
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
