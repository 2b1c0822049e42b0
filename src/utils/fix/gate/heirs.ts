import { tellsClassesApart } from "../../facts/contract/peers.js";
import { type File, isTypeScript } from "../../file.js";
import { memo } from "../../memo.js";
import { equalityOf, valueEqualityOf } from "../../model/equality/equality.js";
import { type Fact, relates } from "../../model/equality/facts.js";
import { nodesOf } from "../../model/graph/expr.js";
import { fieldsIn } from "../../model/graph/inputs.js";
import { isSuperHash } from "../../model/hashes/hash-calls.js";
import { hashOf } from "../../model/hashes/hashes.js";
import { typeOfField } from "../../model/lower/field-types.js";
import { heirsElsewhere } from "../../model/owners/elsewhere.js";
import { descendantsOf, lineageOf } from "../../model/owners/inheritance.js";
import type { Owner } from "../../model/owners/owners.js";
import { referencesTo } from "../../model/owners/references.js";
import { type ValueType, valueTypesIn, valueTypesOf } from "../../model/owners/value-types.js";
import { isPrimitive } from "../../model/types/types.js";
import { accessOn, type Node, propertyName } from "../../syntax/nodes.js";
import { guarantees } from "../plan/plan.js";
import type { Insertion, MemberChange } from "./change.js";

// What a new hash means for the subclasses that share it.

/** A subclass with its own equals shares the new hash unless it replaces it whole. `used` is what that hash relies on. */
export function heirsAgree(
  { kind, type: { owner, protocol, hash } }: MemberChange,
  used: readonly Fact[] | undefined,
): boolean {
  const agrees = (heir: Owner): boolean => {
    const type = valueTypesOf(heir).find((candidate) => candidate.protocol === protocol);
    const hasOwnEquals = type?.equals?.owner === heir;
    const own = type && type.hash !== hash ? hashOf(type) : undefined;
    const replacesIt = own !== undefined && !nodesOf([own.result]).some((expr) => isSuperHash(own.file, expr));
    // Its values can be equal to those of its base, whose new hash is not its own.
    if (heir.file !== owner.file && type?.hash?.owner === heir && (kind === "insertion" || !own || replacesIt))
      return false;
    if (!type || !hasOwnEquals)
      return !(kind === "insertion" && protocol.hashes.some((key) => heir.members.has(key) || heir.fields.has(key)));
    if (replacesIt) return true;
    const equality = equalityOf(type);
    return (
      equality.kind === "identity" || (equality.kind === "value" && used !== undefined && guarantees(equality, used))
    );
  };
  return (
    descendantsOf(owner).every(agrees) && !mayHaveUnseenHeir(owner) && heirsElsewhere(owner)?.every(agrees) === true
  );
}

/** Whether a subclass has a member of that name which could not override the new method as it stands. */
export function clashesWithHeir({ type: { file, owner }, key }: Insertion): boolean {
  if (!isTypeScript(file)) return false;
  const clashes = (heir: Owner): boolean => {
    const member = heir.members.get(key);
    const field = heir.fields.get(key);
    const own = member ?? field;
    if (!own) return false;
    const isCallable = member ? member.kind === "method" : field && !isPrimitive(typeOfField(field));
    if (!isCallable || own.visibility !== "public") return true;
    const node = member?.node ?? field?.declaration;
    // Only in this file can the edit add `override`.
    if (heir.file === file || (node && "override" in node && node.override)) return false;
    const option = file.project.compilerOption("noImplicitOverride");
    return option !== false && option !== null;
  };
  return [...descendantsOf(owner), ...(heirsElsewhere(owner) ?? [])].some(
    (heir) => isTypeScript(heir.file) && clashes(heir),
  );
}

/** `Object.create(A.prototype)` makes a subclass that the model does not follow, and its equals may be looser. */
function mayHaveUnseenHeir(owner: Owner): boolean {
  const isExtended = (name: Node): boolean => {
    const access = accessOn(name);
    const key = access && propertyName(access);
    return key === "call" || key === "apply" || (key === "prototype" && access?.parent.type === "CallExpression");
  };
  return referencesTo(owner).some(isExtended) && hasOpenEquality(owner.file);
}

const hasOpenEquality = memo((file: File): boolean =>
  valueTypesIn(file).some(({ owner, equals }) => owner.isOpen && equals),
);

/** What the equals of its base class compares, if that class has values and takes a subclass's for its own. */
export function comparedByAcceptingBase({ owner, protocol }: ValueType): readonly Fact[] | undefined {
  const base = lineageOf(owner)
    .slice(1)
    .flatMap(valueTypesOf)
    .find((type) => type.protocol === protocol);
  const facts = valueEqualityOf(base)?.facts ?? [];
  if (!base || ("abstract" in base.owner.node && base.owner.node.abstract)) return undefined;
  return facts.some(relates) && !facts.some((fact) => tellsClassesApart(base, fact))
    ? facts.filter(relates)
    : undefined;
}

/** A subclass that adds to the comparison, while the equals of its base accepts it. */
export function mustKeepBaseHash(type: ValueType): boolean {
  const [inherited, own] = [comparedByAcceptingBase(type), valueEqualityOf(type)];
  return inherited !== undefined && own !== undefined && guarantees(own, inherited);
}

/** Whether a subclass would inherit a hash that leaves out what its own equals adds. */
export function leavesHeirWeak({ owner, protocol }: ValueType, hashed: ReadonlySet<string>): boolean {
  const heirs = [...descendantsOf(owner), ...(heirsElsewhere(owner) ?? [])].flatMap(valueTypesOf);
  return heirs.some((heir) => {
    const equality =
      heir.protocol === protocol && heir.equals?.owner === heir.owner && !heir.hash ? valueEqualityOf(heir) : undefined;
    const comparesMore = equality && [...fieldsIn(equality.result)].some((field) => !hashed.has(field));
    return comparesMore && (heir.file !== owner.file || mustKeepBaseHash(heir));
  });
}
