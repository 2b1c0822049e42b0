import { type File, isHashKey, mentionsHash } from "../../file.js";
import { HASH_HELPERS } from "../../libraries/index.js";
import { displayKey } from "../../libraries/members.js";
import { memo } from "../../memo.js";
import { lastName, saysDigest, saysHash } from "../../syntax/names.js";
import {
  contains,
  enclosingFunction,
  type FunctionNode,
  isFunction,
  type Node,
  parametersOf,
  wrapped,
} from "../../syntax/nodes.js";
import { nodesAround } from "../../syntax/search.js";
import { codeOf } from "../../syntax/source.js";
import { type Expr, isSelf, nodesOf, operands, outcomesOf, untruncated } from "../graph/expr.js";
import { fieldOf, isField } from "../graph/inputs.js";
import { isArithmetic } from "../graph/operators.js";
import { type Lowered, lowerFunction } from "../lower/entry.js";
import { typeOf } from "../lower/expr-types.js";
import { originOf } from "../lower/origins.js";
import type { Event } from "../lower/run.js";
import { keyOf } from "../modules/paths.js";
import { definedKey, takesHasher, type ValueType, valueTypesIn } from "../owners/value-types.js";
import { typeOfAnnotation } from "../types/annotations.js";

/** Where a hash is remembered. */
export interface Cache {
  readonly kind: "lazy" | "eager" | "library";
  /** The code that stores it. */
  readonly node: Node;
  /** The field that holds it, unless a map or a library does. */
  readonly field: string | undefined;
  readonly name: string;
}

/** A hash member or a free hash function, lowered. */
export interface Hash {
  readonly file: File;
  readonly name: string;
  readonly nameNode: Node;
  readonly fn: FunctionNode;
  /** Undefined for a free function. */
  readonly type: ValueType | undefined;
  /** The computed hash, past any cache. */
  readonly result: Expr;
  readonly events: readonly Event[];
  readonly cache: Cache | undefined;
  /** Whether the result is what `hash(hasher)` writes. No chain can replace that. */
  readonly takesHasher?: boolean;
}

export type MemberHash = Hash & { readonly type: ValueType };

/** The hash that a value type's instances get, from its own member or an inherited one. */
export const hashOf = memo((type: ValueType): MemberHash | undefined => {
  const { file, owner, hash: member } = type;
  if (!member?.fn) return undefined;
  const { fn } = member;
  const lowered = lowerFunction(
    file,
    fn,
    type.isComparer
      ? { style: "comparer", owner }
      : { style: "member", role: "hash", owner, home: member.owner, takesHasher: takesHasher(type) },
  );
  if (!lowered || lowered.result.kind === "signal") return undefined;
  const hash = {
    file,
    name: displayKey(member.key),
    nameNode: member.keyNode,
    fn,
    type,
    ...lowered,
    cache: lazyCache(lowered),
    takesHasher: takesHasher(type),
  };
  const whole = { ...hash, ...(type.isComparer || hash.cache ? undefined : eagerParts(hash)) };
  return !type.protocol.isPairOnly || whole.takesHasher || givesNumber(whole) ? whole : undefined;
});

/** A member that is merely named `hash` may as well give a digest, or the end of a URL. */
function givesNumber({ file, fn, result }: Hash): boolean {
  return fn.returnType !== undefined || typeOf(file, result).kind === "number" || computesNumber(file, result);
}

function lazyCache({ result, events, caches }: Lowered): Cache | undefined {
  const returned = new Set([result, ...outcomesOf(result)].map((expr) => untruncated(expr).shape));
  for (const event of events) {
    if (event.kind === "library cache")
      return { kind: "library", node: event.node, field: undefined, name: "Hash.cached" };
    if (
      event.kind === "write" &&
      caches.has(event.place.shape) &&
      outcomesOf(event.expr).some((expr) => returned.has(untruncated(expr).shape))
    ) {
      const { place, node } = event;
      const holder =
        place.kind === "method" && place.object.kind === "outer" ? place.object.variable.name : "the cache";
      return { kind: "lazy", node, field: fieldOf(place), name: fieldOf(place) ?? holder };
    }
  }
  return undefined;
}

/** When the member returns a field that construction computes, that computation is the hash. */
function eagerParts({ file, type, result }: MemberHash): Pick<Hash, "result" | "events" | "cache"> | undefined {
  const returned = untruncated(result);
  const field = isField(returned) ? fieldOf(returned) : undefined;
  const origin = field === undefined ? undefined : originOf(type.owner, field);
  if (field === undefined || origin?.kind !== "derived") return undefined;
  const { events } = origin.construction;
  const index = events.findLastIndex((event) => event.kind === "write" && event.place.shape === returned.shape);
  const store = events[index];
  if (store?.kind !== "write" || typeOf(file, origin.expr).kind === "string") return undefined;
  const previous = events.findLastIndex((event, at) => at < index && event.kind === "write" && isField(event.place));
  return {
    result: origin.expr,
    events: events.slice(previous + 1, index).filter(({ kind }) => kind !== "assign"),
    cache: { kind: "eager", node: store.node, field, name: field },
  };
}

/** The hash members that the file's owners define themselves. */
export const memberHashesIn = memo((file: File): readonly MemberHash[] => {
  if (!mentionsHash(file)) return [];
  return valueTypesIn(file).flatMap((type) => (type.hash?.owner === type.owner ? (hashOf(type) ?? []) : []));
});

/** The file's functions that its hash members call. */
export const helpersOfMembers = memo(
  (file: File): ReadonlySet<FunctionNode> =>
    new Set(
      memberHashesIn(file).flatMap(({ events }) =>
        events.flatMap((event) => (event.kind === "enter" ? [event.fn] : [])),
      ),
    ),
);

/** Hash members, then free hash functions. */
export const hashesIn = memo((file: File): readonly Hash[] => {
  if (!mentionsHash(file)) return [];
  const members = memberHashesIn(file);
  const taken = new Set<Node | undefined>(
    valueTypesIn(file).map((type) => (!type.protocol.isPairOnly || hashOf(type) ? type.hash?.fn : undefined)),
  );
  for (const helper of helpersOfMembers(file)) if (isPartOfMember(helper)) taken.add(helper);
  const functions = nodesAround(file.source, /[Hh]ash|HASH/g).flatMap((node) => namedFunction(file, node) ?? []);
  return [...members, ...functions.flatMap((named) => (taken.has(named.fn) ? [] : (freeHash(file, named) ?? [])))];
});

/** A method without parameters that a hash member calls is more of that member. */
function isPartOfMember(fn: FunctionNode): boolean {
  return fn.type !== "FunctionDeclaration" && parametersOf(fn).length === 0;
}

type NamedFunction = Pick<Hash, "name" | "nameNode" | "fn">;

function namedFunction(file: File, node: Node): NamedFunction | undefined {
  const named = (fn: Node | null, nameNode: Node | null, name: string | undefined): NamedFunction | undefined =>
    isFunction(fn) && nameNode && name !== undefined && saysHash(name) && !saysDigest(name)
      ? { fn, nameNode, name }
      : undefined;
  switch (node.type) {
    case "FunctionDeclaration":
      return named(node, node.id, node.id?.name);
    case "VariableDeclarator":
      return node.id.type === "Identifier" ? named(node.init, node.id, node.id.name) : undefined;
    case "MethodDefinition":
    case "PropertyDefinition":
    case "Property":
      return node.computed || !isFunction(node.value) ? undefined : named(node.value, node.key, definedKey(file, node));
    case "AssignmentExpression":
      return isFunction(node.right) ? named(node.right, node.left, definedKey(file, node)) : undefined;
    default:
      return undefined;
  }
}

/** Arithmetic, a call into `Math`, or a hash of a new array. A function without any only passes a hash along. */
const COMPUTES = /[\w)\]] *(?:[-+*%^]|<<|>>|[&|](?![&|]))|\bMath\.|\(\[/;

function freeHash(file: File, named: NamedFunction): Hash | undefined {
  const { fn, name } = named;
  const declared = fn.returnType && typeOfAnnotation(file, fn.returnType.typeAnnotation).kind;
  if (declared !== undefined && declared !== "number" && declared !== "string") return undefined;
  if (!isHashKey(file, name) && !COMPUTES.test(codeOf(fn.body))) return undefined;
  const lowered = lowerFunction(file, fn, { style: "function" });
  if (!lowered) return undefined;
  const result = unformatted(lowered.result);
  const isStub =
    result.kind === "const" &&
    typeof result.value === "number" &&
    (isHashKey(file, name) || parametersOf(fn).length > 0);
  if (!isStub && !computesNumber(file, result) && !(declared === "number" && result.sides !== 0)) return undefined;
  return { file, ...named, type: undefined, result, events: lowered.events, cache: lazyCache(lowered) };
}

/** The number behind `h.toString(16)`. */
function unformatted(expr: Expr): Expr {
  if (expr.kind === "method" && (expr.name === "toString" || expr.name === "padStart")) return unformatted(expr.object);
  return expr.kind === "call" && expr.callee === "String" && expr.args[0] ? expr.args[0] : expr;
}

function computesNumber(file: File, result: Expr): boolean {
  const passesOn = (expr: Expr): boolean =>
    expr.kind === "choice" ||
    expr.kind === "fold" ||
    expr.kind === "search" ||
    (expr.kind === "binary" && expr.op === "+");
  // A sum in a condition counts too: it may be there for want of parentheses.
  const partsOf = (expr: Expr): readonly Expr[] =>
    expr.kind === "choice" && passesOn(expr.test) && expr.test.kind === "binary" ? expr.children : operands(expr);
  const nodes = nodesOf([result], (expr) => (passesOn(expr) ? partsOf(expr) : []));
  const kinds = new Set(nodes.map((expr) => typeOf(file, expr).kind));
  if (kinds.has("string") || kinds.has("bigint")) return false;
  return nodes.some(
    (expr) =>
      typeOf(file, expr).kind === "number" &&
      (expr.kind === "call" || (expr.kind === "binary" && isArithmetic(expr.op))),
  );
}

/** A call that hashes: `x.hashCode()`, a library's helper, or a function whose name says so. */
export interface HashCall {
  readonly name: string;
  readonly args: readonly Expr[];
  readonly node: Node;
  /** Whether it is the hash member of its one argument. */
  readonly isMember: boolean;
  readonly isLibrary: boolean;
}

export function hashCallOf(file: File, expr: Expr): HashCall | undefined {
  const { via, node } = expr;
  const plain = { node, isMember: false, isLibrary: false };
  if (via && saysHash(via.name)) {
    const args = via.args.length === 0 && via.receiver ? [via.receiver] : via.args;
    return { ...plain, name: via.name, args, node: via.node };
  }
  if ((expr.kind === "method" || expr.kind === "read") && isHashKey(file, expr.name) && expr.children.length === 1) {
    return { ...plain, name: expr.name, args: [expr.object], isMember: true };
  }
  if (expr.kind === "call" && HASH_HELPERS.has(expr.callee))
    return { ...plain, name: expr.callee, args: expr.args, isLibrary: true };
  const name = calledName(expr);
  if (name === undefined || !saysHash(name) || !("args" in expr)) return undefined;
  return { ...plain, name, args: expr.kind === "method" && expr.args.length === 0 ? [expr.object] : expr.args };
}

/** `this.hashCode()`, or the field that holds it. */
export function isTheHash({ file, cache }: Pick<Hash, "file" | "cache">, expr: Expr): boolean {
  const call = hashCallOf(file, expr);
  return (
    (call?.isMember === true && call.args[0]?.kind === "input") || (isField(expr) && fieldOf(expr) === cache?.field)
  );
}

/** `super.hashCode()`, whether or not the base class is in sight. */
export function isSuperHash(file: File, expr: Expr): boolean {
  const call = expr.via?.node ?? (expr.kind === "call" ? expr.node : undefined);
  const callee = call?.type === "CallExpression" ? call.callee : undefined;
  return (
    callee?.type === "MemberExpression" &&
    callee.object.type === "Super" &&
    isHashKey(file, keyOf(file, callee.property, callee.computed) ?? "")
  );
}

/** The name that a call is written with. */
export function calledName(expr: Expr): string | undefined {
  if (expr.kind === "method") return expr.name;
  if (expr.kind === "call") return lastName(expr.callee);
  if (expr.kind !== "apply") return undefined;
  const { target } = expr;
  if (target.kind === "outer") return target.variable.name;
  return target.kind === "input" || target.kind === "read" ? target.name : undefined;
}

/** Where to underline an expression: itself if it is in the hash, or else the call there that leads to it. */
export function locate(hash: Hash, { node, anchor }: Pick<Expr, "node" | "anchor">): Node {
  return [node, anchor].find((at) => bodiesOf(hash).some((body) => contains(body, at))) ?? hash.nameNode;
}

/** The hash's function, and the one that computes it beforehand. */
function bodiesOf({ fn, cache }: Hash): Node[] {
  return cache?.kind === "eager" ? [fn, enclosingFunction(cache.node) ?? cache.node] : [fn];
}

const ownCode = memo((hash: Hash): Node[] => {
  const helpers = hash.events.flatMap((event) =>
    event.kind === "enter" && isPartOfMember(event.fn) && wrapped(event.fn).parent?.parent === hash.fn.parent.parent
      ? [event.fn]
      : [],
  );
  return [...bodiesOf(hash), ...new Set(helpers)];
});

/** Whether a node is in the hash, or in a member without parameters that it calls. */
export function isOwnCode(hash: Hash, node: Node): boolean {
  return ownCode(hash).some((code) => contains(code, node));
}

/** The fields that the hash's code reads, even where their values go nowhere. */
export function touchedFields({ events, cache }: Hash): string[] {
  const reads = events.flatMap((event) =>
    event.kind === "read" && isField(event.expr) && event.expr.children.every(isSelf)
      ? (fieldOf(event.expr) ?? [])
      : [],
  );
  return [...new Set(reads)].filter((name) => name !== cache?.field);
}
