import type { TSESTree } from "@typescript-eslint/utils";
import { ensure, memo } from "../memo.js";
import { MUTATORS } from "../protocols/builtins.js";
import {
  accessOn,
  annotationOf,
  callOf,
  closest,
  enclosingFunction,
  isFunction,
  propertyName,
  unwrap,
  wrapped,
  writeTo,
  type FunctionNode,
  type Node,
} from "../syntax/nodes.js";
import { definitionOf, readsOf, variableOf } from "../syntax/variables.js";
import { typeOfAnnotation } from "./annotations.js";
import { findField, findSetter } from "./inheritance.js";
import { keyOf } from "./imports.js";
import { ownerOfThis, thisBinder, type Owner } from "./owners.js";
import { accessesOf, unattributedAccesses } from "./uses.js";

/** A change to a field, or to something inside it. */
export interface Write {
  readonly node: Node;
  readonly access: TSESTree.MemberExpression;
  /** Whether it gives the field a new value, rather than changing the object that the field holds. */
  readonly replaces: boolean;
  /** The property of that object that it changes, if it names one. */
  readonly part: string | undefined;
}

/** What, if anything, this access to a field goes on to change. */
export function writeThrough(owner: Owner, access: TSESTree.MemberExpression): Write | undefined {
  const direct = writeTo(access);
  if (direct) return { node: direct, access, replaces: true, part: undefined };
  const { parent } = wrapped(access);
  const alias =
    parent?.type === "VariableDeclarator" && parent.id.type === "Identifier"
      ? variableOf(owner.file.source, parent.id)
      : undefined;
  for (const holder of alias ? readsOf(alias) : [access]) {
    const first = accessOn(holder);
    for (let inner = first; first && inner; inner = accessOn(inner)) {
      const call = callOf(inner);
      const node = call ? (mutates(owner, access, inner, call) ? call : undefined) : writeTo(inner);
      const isNamed = !first.computed && !(call && inner === first) && propertyName(first) !== "length";
      if (node) return { node, access, replaces: false, part: isNamed ? propertyName(first) : undefined };
    }
  }
  return undefined;
}

/** Persistent collections have `push` and `set` too, but their result is always used. */
function mutates(
  owner: Owner,
  access: TSESTree.MemberExpression,
  callee: TSESTree.MemberExpression,
  call: Node,
): boolean {
  if (!MUTATORS.has(propertyName(callee) ?? "")) return false;
  if (wrapped(call).parent?.type === "ExpressionStatement") return true;
  const declaration = findField(owner, propertyName(access) ?? "")?.declaration;
  const { kind } = typeOfAnnotation(owner.file, declaration && annotationOf(declaration));
  if (kind !== "unknown") return kind !== "object";
  return /^(?:pop|shift|splice)$/.test(propertyName(callee) ?? "");
}

const writeLists = memo<Owner, Map<string, Write[]>>(() => new Map());

/** Every write in sight to this field of the owner's instances, construction included. */
export function writesOf(owner: Owner, name: string): readonly Write[] {
  return ensure(writeLists(owner), name, () => {
    // An access that may be to any object can still only reach a private field from inside its class.
    const isPrivate = findField(owner, name)?.visibility === "private";
    const inside = isPrivate
      ? unattributedAccesses(owner.file, name).filter((access) => closest(access, (node) => node === owner.node))
      : [];
    return [...accessesOf(owner, name), ...inside].flatMap((access) => writeThrough(owner, access) ?? []);
  });
}

/** The writes that can happen once an instance is in use. */
export function laterWritesOf(owner: Owner, name: string): readonly Write[] {
  return writesOf(owner, name).filter(({ access }) => !isConstruction(owner, access, new Set()));
}

/** Whether something in the file writes a property of this name on an object that is not known. */
export function mayBeWrittenBlindly(owner: Owner, name: string): boolean {
  return unattributedAccesses(owner.file, name).some((access) => writeTo(access));
}

function isConstruction(owner: Owner, access: TSESTree.MemberExpression, seen: Set<Node>): boolean {
  const receiver = unwrap(access.object);
  if (receiver.type === "Identifier") return isFinishing(owner, receiver);
  if (receiver.type !== "ThisExpression") return false;
  const binder = thisBinder(access);
  if (!binder || isDeferred(access, binder)) return false;
  if (!isFunction(binder)) return true;
  const home = ownerOfThis(owner.file, access);
  return home !== undefined && (home.constructorFn === binder || onlyConstructionCalls(home, binder, seen));
}

/** Inside an arrow function that is stored or handed away, rather than run by an array method. */
function isDeferred(node: Node, binder: Node): boolean {
  for (
    let fn = enclosingFunction(node);
    fn && fn !== binder && fn.range[0] > binder.range[0];
    fn = enclosingFunction(fn)
  ) {
    const callee = fn.parent.type === "CallExpression" ? unwrap(fn.parent.callee) : undefined;
    if (callee?.type !== "MemberExpression" || !/^(?:forEach|map|reduce)$/.test(propertyName(callee) ?? ""))
      return true;
  }
  return false;
}

function onlyConstructionCalls(owner: Owner, fn: FunctionNode, seen: Set<Node>): boolean {
  const { parent } = fn;
  if (parent.type !== "MethodDefinition") return false;
  const key = keyOf(owner.file, parent.key, parent.computed) ?? "";
  const member = parent.kind === "set" ? findSetter(owner, key) : owner.members.get(key);
  if (member?.visibility !== "private" && !key.startsWith("_")) return false;
  if (seen.has(fn)) return true;
  seen.add(fn);
  const uses = accessesOf(owner, key).filter((use) => parent.kind !== "set" || writeTo(use));
  return uses.length > 0 && uses.every((use) => isConstruction(owner, use, seen));
}

/** A factory or `clone` that fills in a new instance and does nothing with it but return it. */
function isFinishing(owner: Owner, receiver: TSESTree.Identifier): boolean {
  const variable = variableOf(owner.file.source, receiver);
  if (!variable || definitionOf(variable)?.type !== "NewExpression") return false;
  const uses = readsOf(variable).filter((use) => !accessOn(use));
  const home = variable.scope.variableScope.block;
  return (
    enclosingFunction(receiver) === home &&
    uses.length > 0 &&
    uses.every((use) => wrapped(use).parent?.type === "ReturnStatement")
  );
}
