import { type File, isTypeScript } from "../../file.js";
import { memo } from "../../memo.js";
import { lineageOf, rootBaseOf } from "../../model/owners/inheritance.js";
import { type Owner, ownerNamed } from "../../model/owners/owners.js";
import { referencesTo } from "../../model/owners/references.js";
import { definedKey, type ValueType, valueTypesIn } from "../../model/owners/value-types.js";
import { annotationOf, enclosingFunction, isClass, type Node, wrapped } from "../../syntax/nodes.js";
import { nodesAround } from "../../syntax/search.js";

/** Whether other TypeScript in the file compiles only while the type lacks this member. */
export function mustKeepItsShape(type: ValueType, key: string): boolean {
  const { file, owner } = type;
  return (
    isTypeScript(file) &&
    (hasDeclaredShape(owner.node) ||
      isUsedAsInterface(type) ||
      isCopiedBySpread(type) ||
      referencesTo(owner).some(
        (identifier) =>
          listsMembers(identifier) || holdsOtherClass(owner, identifier) || isMixedInto(file, identifier, key),
      ))
  );
}

/** An object literal that must match a declared type may not gain a property. */
function hasDeclaredShape(node: Node): boolean {
  if (node.type !== "ObjectExpression") return false;
  const { parent } = node;
  if (parent.type === "VariableDeclarator") return annotationOf(parent.id) !== undefined;
  const fn =
    parent.type === "ReturnStatement" || parent.type === "ArrowFunctionExpression"
      ? enclosingFunction(node)
      : undefined;
  if (!fn || fn.returnType) return true;
  const holder = wrapped(fn).parent;
  return (
    fn.type !== "FunctionDeclaration" &&
    (holder?.type !== "VariableDeclarator" || annotationOf(holder.id) !== undefined)
  );
}

/** A class that other classes implement, or that object literals stand in for, may not gain a member either. */
function isUsedAsInterface({ file, owner, protocol }: ValueType): boolean {
  const uses = referencesTo(owner).map(({ parent }) => parent?.type ?? "");
  return (
    uses.some((use) => /^TS(?:ClassImplements|InterfaceHeritage)$/.test(use)) ||
    (uses.some((use) => use === "TSTypeReference") && literalKeys(file).has(protocol.equals))
  );
}

const literalKeys = memo((file: File) => {
  const properties = nodesAround(file.source, /[Ee]qual/g).filter(
    (node) => node.type === "Property" && node.parent.type === "ObjectExpression",
  );
  return new Set(properties.map((property) => definedKey(file, property)));
});

/** `keyof T` and `Omit<T, ...>` take in every member that is added. */
function listsMembers({ parent: reference }: Node): boolean {
  const user = reference?.type === "TSTypeReference" ? reference.parent : undefined;
  if (user?.type === "TSTypeOperator") return user.operator === "keyof";
  const generic = user?.type === "TSTypeParameterInstantiation" ? user.parent : undefined;
  return (
    generic?.type === "TSTypeReference" && generic.typeName.type === "Identifier" && generic.typeName.name === "Omit"
  );
}

/** `const value: T = new Other()`, which compiles because the two have the same members. */
function holdsOtherClass(owner: Owner, name: Node): boolean {
  const declaration = name.parent?.type === "TSTypeReference" ? name.parent.parent.parent?.parent : undefined;
  const value = declaration?.type === "VariableDeclarator" ? declaration.init : undefined;
  const other = value?.type === "NewExpression" ? ownerNamed(owner.file, value.callee) : undefined;
  return other !== undefined && !lineageOf(other).includes(owner);
}

/** A mixin that defines the member would have to say `override`. */
function isMixedInto(file: File, name: Node, key: string): boolean {
  return name.parent?.type === "CallExpression" && name.parent.callee !== name && mixinKeys(file).has(key);
}

const mixinKeys = memo((file: File) => {
  const mixins = valueTypesIn(file).filter(
    ({ owner }) => enclosingFunction(owner.node) && rootBaseOf(owner).kind === "unseen",
  );
  return new Set(mixins.map(({ hash }) => hash?.key));
});

/** A spread copies fields but not methods, so it stands for the class only while that has no method. */
function isCopiedBySpread({ file, owner }: ValueType): boolean {
  const hasMethods = [...owner.members.values()].some(({ node }) => node.type === "MethodDefinition");
  return isClass(owner.node) && !hasMethods && spreadsObjects(file);
}

const spreadsObjects = memo(({ source }: File): boolean =>
  nodesAround(source, "...").some((node) => node.type === "SpreadElement" && node.parent.type === "ObjectExpression"),
);
