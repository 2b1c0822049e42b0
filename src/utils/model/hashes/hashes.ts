import { type File, mentionsHash } from "../../file.js";
import { displayKey } from "../../libraries/members.js";
import { memo } from "../../memo.js";
import type { FunctionNode, Node } from "../../syntax/nodes.js";
import type { Expr } from "../graph/expr.js";
import { lowerFunction } from "../lower/entry.js";
import { typeOf } from "../lower/expr-types.js";
import type { Event } from "../lower/run.js";
import { namedFunction } from "../owners/named-functions.js";
import { takesHasher, type ValueType, valueTypesIn } from "../owners/value-types.js";
import { type Cache, eagerParts, lazyCache } from "./caches.js";
import { computesNumber, freeHash, nodesAboutHashing } from "./free-hashes.js";
import { helpersOf, isPartOfMember } from "./own-code.js";

/** A hash member, a free hash function or a piece of hashing in other code, lowered. */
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
  /** Whether the result is only a part of what `fn` does, or one step of a hash. No chain can replace that either. */
  readonly isFragment?: boolean;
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

/** The hash members that the file's owners define themselves. */
export const memberHashesIn = memo((file: File): readonly MemberHash[] => {
  if (!mentionsHash(file)) return [];
  return valueTypesIn(file).flatMap((type) => (type.hash?.owner === type.owner ? (hashOf(type) ?? []) : []));
});

/** The file's functions that its hash members call. */
export const helpersOfMembers = memo(
  (file: File): ReadonlySet<FunctionNode> => new Set(memberHashesIn(file).flatMap(helpersOf)),
);

/** Hash members, then free hash functions. */
export const hashesIn = memo((file: File): readonly Hash[] => {
  if (!mentionsHash(file)) return [];
  const paired = valueTypesIn(file).filter((type) => !type.protocol.isPairOnly || hashOf(type));
  const taken = new Set([...paired.map(({ hash }) => hash?.fn), ...[...helpersOfMembers(file)].filter(isPartOfMember)]);
  const functions = nodesAboutHashing(file).flatMap((node) => namedFunction(file, node) ?? []);
  return [
    ...memberHashesIn(file),
    ...functions.flatMap((named) => (taken.has(named.fn) ? [] : (freeHash(file, named) ?? []))),
  ];
});
