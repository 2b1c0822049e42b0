import type { File } from "../file.js";
import { uniqueBy } from "../memo.js";
import { typeOfNode } from "../model/lower/expr-types.js";
import type { Owner } from "../model/owners/owners.js";
import type { Type } from "../model/types/types.js";
import type { Node } from "../syntax/nodes.js";
import { isInsertion, type KeyUse, libraryKeyUses } from "./collections.js";
import { hasHashMethod, hashKeyOf, hasValueEquality, protocolOf, typeOfKey, valueTypeOf } from "./key-types.js";

export interface UnhashedKey {
  readonly node: Node;
  readonly use: KeyUse;
  readonly equals: string;
  readonly hash: string;
  /** The owner of its `equals`, if that is in this file. */
  readonly definer: Owner | undefined;
}

/** For each hashing collection, the first key that has value equality and no hash. */
export function keysWithoutHash(file: File): UnhashedKey[] {
  const insertions = libraryKeyUses(file).filter((use) => use.kind.keyedBy === "members" && isInsertion(use));
  const found = insertions.flatMap((use) => {
    const protocol = protocolOf(file, use.kind);
    const listed = use.list && use.kind.shape === "set" ? typeOfNode(file, use.list).element?.() : undefined;
    const keys: [Node, Type][] =
      use.list && listed
        ? [[use.list, listed]]
        : use.keys.filter(({ type }) => type !== "Literal").map((key) => [key, typeOfKey(file, key)]);
    return keys.flatMap(([node, type]) => {
      if (!protocol || hasHashMethod(type, hashKeyOf(protocol)) !== false || !hasValueEquality(type, protocol))
        return [];
      return [
        {
          node,
          use,
          equals: protocol.equals,
          hash: hashKeyOf(protocol),
          definer: valueTypeOf(type, protocol)?.equals?.owner,
        },
      ];
    });
  });
  return uniqueBy(found, ({ use }) => use.origin ?? use.call);
}
