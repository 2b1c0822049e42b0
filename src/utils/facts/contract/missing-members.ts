import { type File, isHashKey } from "../../file.js";
import { displayKey } from "../../libraries/members.js";
import { valueEqualityOf } from "../../model/equality/equality.js";
import { type Fact, fieldsOfFact, relates } from "../../model/equality/facts.js";
import { outcomesOf } from "../../model/graph/expr.js";
import { lowerFunction } from "../../model/lower/entry.js";
import { typeOf } from "../../model/lower/expr-types.js";
import { typeOfField } from "../../model/lower/field-types.js";
import { definitionBehind } from "../../model/modules/definitions.js";
import { librariesOf } from "../../model/modules/imports.js";
import { heirsElsewhere } from "../../model/owners/elsewhere.js";
import { descendantsOf, findField, findMember, lineageOf } from "../../model/owners/inheritance.js";
import { ownerNamed } from "../../model/owners/owners.js";
import { type ValueType, valueTypesIn, valueTypesOf } from "../../model/owners/value-types.js";
import { accessesNamed, accessesOf } from "../../model/state/accesses.js";
import { mayBeChangedInPlace } from "../../model/state/possible-writes.js";
import { laterWritesInProject } from "../../model/state/project-writes.js";
import { hasAnyMember } from "../../model/types/members.js";
import { isObject } from "../../model/types/types.js";
import { resemblesHashMember } from "../../syntax/names.js";
import { decoratorsOf, isFunction, type Node } from "../../syntax/nodes.js";
import { escapeRegExp, namesIn } from "../../syntax/search.js";

/** Whether a type defines value equality and surely has no hash that collections can call. */
export function lacksHash(type: ValueType): boolean {
  const { owner, equals, protocol, isComparer } = type;
  if (equals?.owner !== owner || isComparer) return false;
  if (hasAnyMember(owner, protocol.hashes) !== false && !uncallableHash(type) && !isStub(type)) return false;
  const equality = valueEqualityOf(type);
  if (!equality || servesOtherProtocol(type) || isSingleton(type)) return false;
  // What only passes the question up is reported on the base class, if at all.
  const callee = equality.result.via?.node.type === "CallExpression" ? equality.result.via.node.callee : undefined;
  const isAbstract = "abstract" in owner.node && owner.node.abstract;
  const subclasses = descendantsOf(owner);
  const subclassesHash =
    isAbstract && subclasses.length > 0 && subclasses.every((subclass) => hasAnyMember(subclass, protocol.hashes));
  return !(callee?.type === "MemberExpression" && callee.object.type === "Super") && !subclassesHash;
}

/** A class with no state that keeps its one instance itself: identity is its equality. */
function isSingleton({ file, owner }: ValueType): boolean {
  return (
    lineageOf(owner).every(({ fields }) => fields.size === 0) &&
    [...owner.statics.fields.values()].some(
      ({ initializer }) => initializer?.type === "NewExpression" && ownerNamed(file, initializer.callee) === owner,
    )
  );
}

/** A hash member that only throws, with no subclass in sight to replace it. */
export function isStub({ owner, hash }: ValueType): boolean {
  const [only, another] = hash?.fn?.body.type === "BlockStatement" ? hash.fn.body.body : [];
  if (hash?.owner !== owner || only?.type !== "ThrowStatement" || another) return false;
  const heirs = heirsElsewhere(owner);
  return heirs !== undefined && ![...descendantsOf(owner), ...heirs].some(({ members }) => members.has(hash.key));
}

/** Whether something other than a hash member does that job: a `hash` of its own kind, `valueOf`, or a decorator. */
export function hasStandIn(type: ValueType): boolean {
  const { owner } = type;
  return hasAnyMember(owner, ["hash"]) === true || hasPrimitiveValueOf(type) || mayBeHashedByDecorator(type);
}

export function hasPrimitiveValueOf({ file, owner }: ValueType): boolean {
  const member = findMember(owner, "valueOf");
  if (!member?.fn) return false;
  const lowered = lowerFunction(file, member.fn, { style: "member", role: "hash", owner, home: member.owner });
  return !lowered || !outcomesOf(lowered.result).some((outcome) => isObject(typeOf(file, outcome)));
}

export function mayBeHashedByDecorator({ file, owner }: ValueType): boolean {
  return lineageOf(owner)
    .flatMap(({ node }) => decoratorsOf(node))
    .some((decorator) => {
      const used = decorator.type === "Decorator" ? decorator.expression : decorator;
      const definition = definitionBehind(file, used.type === "CallExpression" ? used.callee : used);
      return (
        !isFunction(definition) || [...namesIn(definition)].some((name) => /hash/i.test(name) || name === "prototype")
      );
    });
}

/** Whether nothing that equals compares could go into a hash: it is all compared within a tolerance, or changes. */
export function isUnhashable(type: ValueType): boolean {
  const { owner } = type;
  const compared = valueEqualityOf(type)?.facts.filter(relates) ?? [];
  const changes = (field: string): boolean =>
    mayBeChangedInPlace(owner, field) || laterWritesInProject(owner, field).length > 0;
  const isApproximate = (fact: Fact): boolean =>
    fact.kind === "close" || (fact.kind === "sometimes" && fact.branches.flat().some(isApproximate));
  // The length of a list that is compared within a tolerance is no useful hash.
  const approximate = new Set(compared.filter(isApproximate).flatMap(fieldsOfFact));
  const isUseless = (fact: Fact): boolean =>
    fieldsOfFact(fact).some((field) => approximate.has(field) || changes(field));
  return compared.length > 0 && compared.every(isUseless);
}

/** A plain `equals` beside a library's own pair of members, in a file where nothing calls `hashCode`. */
function servesOtherProtocol({ file, owner, protocol }: ValueType): boolean {
  return (
    protocol.library === undefined &&
    valueTypesOf(owner).some((other) => other.protocol.library !== undefined && other.equals && other.hash) &&
    ![...librariesOf(file)].some(({ callsHashCode }) => callsHashCode)
  );
}

/** A member that was meant to be the hash, and that collections will not call. */
export interface NearMiss {
  readonly kind: "misnamed" | "notAMethod";
  readonly found: string;
  readonly wanted: string;
  readonly library?: string;
  /** Its name and every use of it, where a new name is all that it needs. */
  readonly renamable?: readonly Node[] | undefined;
}

function uncallableHash({ file, owner, protocol }: ValueType): NearMiss | undefined {
  const library =
    protocol.equals === "equals" ? [...librariesOf(file)].find(({ callsHashCode }) => callsHashCode) : undefined;
  if (!library) return undefined;
  const field = findField(owner, "hashCode");
  const found =
    findMember(owner, "hashCode")?.kind === "getter"
      ? "getter"
      : field && typeOfField(field).kind === "number"
        ? "number"
        : undefined;
  return found && { kind: "notAMethod", found, wanted: "hashCode", library: library.title };
}

export function nearMissOf(type: ValueType): NearMiss | undefined {
  const { file, owner, protocol } = type;
  const [wanted] = protocol.hashes;
  const members = lineageOf(owner).flatMap((ancestor) => [...ancestor.members.values()]);
  const member = members.find(
    ({ key }) => !protocol.hashes.includes(key) && (resemblesHashMember(key) || isHashKey(file, key)),
  );
  const isRenamable =
    member?.owner.file === file &&
    member.kind === "method" &&
    member.visibility === "public" &&
    member.fn?.params.length === 0 &&
    !wanted.startsWith("[") &&
    !member.key.startsWith("[") &&
    !file.project.mentions(new RegExp(`\\b${escapeRegExp(member.key)}\\b`));
  const renamable = isRenamable
    ? [
        member.keyNode,
        ...accessesOf(owner, member.key)
          .filter(({ computed }) => !computed)
          .map(({ property }) => property),
      ]
    : undefined;
  return uncallableHash(type) ?? (member && { kind: "misnamed", found: displayKey(member.key), wanted, renamable });
}

/** Whether the file defines or calls a hash member, or imports a hashing library. */
export function usesHashing(file: File): boolean {
  const names = file.protocols.flatMap(({ hashes }) =>
    hashes.filter((key) => isHashKey(file, key) && !key.startsWith("[")),
  );
  return (
    librariesOf(file).size > 0 ||
    valueTypesIn(file).some(({ hash, protocol }) => hash ?? protocol.library) ||
    names.some((name) => accessesNamed(file, name).length > 0)
  );
}
