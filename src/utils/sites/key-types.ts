import { changesHash } from "../facts/state/mutability.js";
import { type File, protocolsOf } from "../file.js";
import type { CollectionKind } from "../libraries/collections.js";
import type { Protocol } from "../libraries/members.js";
import { valueEqualityOf } from "../model/equality/equality.js";
import { type Hash, hashOf } from "../model/hashes/hashes.js";
import { typeOfNode } from "../model/lower/expr-types.js";
import { hasAnyMember } from "../model/owners/inheritance.js";
import { type ValueType, valueTypesOf } from "../model/owners/value-types.js";
import { ownerOfValue } from "../model/state/accesses.js";
import type { Write } from "../model/state/writes.js";
import { instanceType, memberOfType, usesThrough } from "../model/types/members.js";
import type { Type } from "../model/types/types.js";
import type { Node } from "../syntax/nodes.js";

export function typeOfKey(file: File, key: Node): Type {
  const owner = ownerOfValue(file, key);
  return owner ? instanceType(owner) : typeOfNode(file, key);
}

/** The members that a library's collections call on their keys. */
export function protocolOf(file: File, { library }: CollectionKind): Protocol | undefined {
  const protocols = protocolsOf(file);
  return (
    protocols.find((protocol) => protocol.library === library) ?? protocols.find(({ equals }) => equals === "equals")
  );
}

/** The one hash member that a library calls: the other spellings of a plain protocol mean nothing to it. */
export function hashKeyOf(protocol: Protocol): string {
  return protocol.library === undefined ? "hashCode" : protocol.hashes[0];
}

export function valueTypeOf({ owner }: Type, protocol: Protocol): ValueType | undefined {
  return owner && valueTypesOf(owner).find((type) => type.protocol === protocol && !type.isComparer);
}

/** Whether a type compares by value, as far as can be seen. */
export function hasValueEquality(type: Type, protocol: Protocol): boolean {
  const own = valueTypeOf(type, protocol);
  if (own?.equals) return valueEqualityOf(own) !== undefined;
  const member = memberOfType(type, protocol.equals);
  if (member?.kind !== "method" || member.type().kind !== "boolean") return false;
  // Where its code is in sight, it must look at some state.
  return !member.hasCode || (member.uses?.().length ?? 0) > 0;
}

/** Undefined if the type may have members that are out of sight. */
export function hasHashMethod(type: Type, key: string): boolean | undefined {
  const member = memberOfType(type, key);
  if (member)
    return (
      member.kind === "method" ||
      member.type().kind === "function" ||
      (member.kind === "field" && member.type().kind === "unknown")
    );
  return type.owner ? hasAnyMember(type.owner, [key]) : type.member && type.isClass ? false : undefined;
}

export interface HashedState {
  readonly hash: Hash | undefined;
  readonly isChangedBy: (field: string, write: Pick<Write, "replaces" | "part">) => boolean;
}

/** What a key's hash depends on, whether its class is in this file or only known to the type checker. */
export function hashedStateOf(type: Type, protocol: Protocol): HashedState | undefined {
  const own = valueTypeOf(type, protocol);
  const hash = own?.hash?.key === hashKeyOf(protocol) ? hashOf(own) : undefined;
  if (hash) return { hash, isChangedBy: (field, write) => changesHash(hash, field, write) };
  const uses = own?.hash ? [] : usesThrough(type, hashKeyOf(protocol));
  // What the hash itself writes is its cache.
  const isHashed = (field: string): boolean =>
    uses.some(({ name }) => name === field) && !uses.some(({ name, isWrite }) => name === field && isWrite);
  return uses.length > 0 ? { hash, isChangedBy: (field, { replaces }) => replaces && isHashed(field) } : undefined;
}
