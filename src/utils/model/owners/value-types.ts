import { type File, isEqualsKey, isHashKey } from "../../file.js";
import type { Protocol } from "../../libraries/library.js";
import { COMPARER_HASH } from "../../libraries/members.js";
import { memo } from "../../memo.js";
import { type Node, parametersOf } from "../../syntax/nodes.js";
import { escapeRegExp, nodesAround } from "../../syntax/search.js";
import { keyOf } from "../modules/paths.js";
import { findMember } from "./inheritance.js";
import { type Member, type Owner, ownerOfDefinition } from "./owners.js";

/** An owner, seen through one protocol. At least one of the two members exists; either may be inherited. */
export interface ValueType {
  readonly file: File;
  readonly owner: Owner;
  readonly protocol: Protocol;
  /** Whether its members take the values as arguments: `equals(a, b)` and `hash(x)`. */
  readonly isComparer: boolean;
  readonly equals: Member | undefined;
  readonly hash: Member | undefined;
}

const MEMBER_KEY = /[Ee]quals\b(?!\.)|\bequiv\b|[Hh]ashCode|\.(?:symbol|hash)\]/g;
/** A protocol's symbol under a name of the file's own, which makes any computed key a candidate. */
const SYMBOL_ALIAS =
  /\bsymbol(?: as |, \w+ as |\s*\} from|: \w+\s*[,}])|[{,]\s*symbol,|= \w+\.(?:symbol|hash|equals)\s*(?:;|$)|effect\/(?:Hash|Equal)["'](?:\)|\])/m;
const COMPUTED_KEY = /\]\s*[(<:=?]/;

function patternFor({ source, settings }: File): RegExp {
  const extras = settings.protocols.flatMap(({ equals, hash }) => [equals, hash].map(escapeRegExp));
  if (/\b(?:Equal|Equatable|Hash)\b/.test(source.text) && SYMBOL_ALIAS.test(source.text))
    extras.push(COMPUTED_KEY.source);
  return extras.length === 0 ? MEMBER_KEY : new RegExp([MEMBER_KEY.source, ...extras].join("|"), "g");
}

/** The key that a node defines, if it is a definition. */
export function definedKey(file: File, node: Node): string | undefined {
  switch (node.type) {
    case "MethodDefinition":
    case "PropertyDefinition":
    case "Property":
      return keyOf(file, node.key, node.computed);
    case "AssignmentExpression":
      return node.left.type === "MemberExpression" ? keyOf(file, node.left.property, node.left.computed) : undefined;
    default:
      return undefined;
  }
}

/** The value types whose owners define an equality or a hash member themselves. */
export const valueTypesIn = memo((file: File): readonly ValueType[] => {
  const owners = new Set<Owner>();
  for (const node of nodesAround(file.source, patternFor(file))) {
    const key = definedKey(file, node);
    const owner =
      key !== undefined && (isEqualsKey(file, key) || isHashKey(file, key)) ? ownerOfDefinition(file, node) : undefined;
    if (owner) owners.add(owner);
  }
  return [...owners].flatMap((owner) =>
    valueTypesOf(owner).filter(({ equals, hash }) => equals?.owner === owner || hash?.owner === owner),
  );
});

function requiredParameters(member: Member | undefined): number {
  const parameters = member?.fn ? parametersOf(member.fn) : [];
  return parameters.filter((node) => node.type !== "AssignmentPattern" && !("optional" in node && node.optional))
    .length;
}

export const valueTypesOf = memo((owner: Owner): readonly ValueType[] => {
  const types = owner.file.protocols.flatMap((protocol) => valueTypeOf(owner, protocol) ?? []);
  // A hash member belongs to the protocol whose equality the owner has, or else to the one that prefers its name.
  const claimant = (hash: Member | undefined): ValueType | undefined => {
    const candidates = types.filter(
      (type) => type.hash === hash || (type.equals && type.protocol.hashes.includes(hash?.key ?? "")),
    );
    return (
      candidates.find(({ equals }) => equals) ??
      candidates.find(({ protocol }) => protocol.hashes[0] === hash?.key) ??
      candidates[0]
    );
  };
  return types.filter((type) => type.equals ?? type === claimant(type.hash));
});

function valueTypeOf(owner: Owner, protocol: Protocol): ValueType | undefined {
  const { file } = owner;
  const equals = findMember(owner, protocol.equals);
  const membersNamed = (keys: readonly string[]): Member[] => keys.flatMap((key) => findMember(owner, key) ?? []);
  const comparerHash = membersNamed([...protocol.hashes, COMPARER_HASH]).find(
    (member) => member.fn && parametersOf(member.fn).length > 0,
  );
  if (equals?.fn && parametersOf(equals.fn).length > 1 && comparerHash)
    return { file, owner, protocol, isComparer: true, equals, hash: comparerHash };
  const hash = membersNamed(protocol.hashes).find((member) => requiredParameters(member) === 0);
  if (protocol.isPairOnly && !(equals && hash)) return undefined;
  return (equals ?? hash) && { file, owner, protocol, isComparer: false, equals, hash };
}

/** Whether its `equals` can be called the way collections call it. */
export function takesOneValue({ equals, isComparer }: ValueType): boolean {
  return isComparer || (equals?.kind === "method" && requiredParameters(equals) <= 1);
}

export function nameOf({ owner }: ValueType): string {
  return owner.name === undefined
    ? `This ${owner.node.type === "ObjectExpression" ? "object" : "class"}`
    : `\`${owner.name}\``;
}
