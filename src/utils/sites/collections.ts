import type { File } from "../file.js";
import { type CollectionKind, COLLECTIONS } from "../libraries/index.js";
import type { Operation } from "../libraries/library.js";
import { memo } from "../memo.js";
import { importedVariables, librariesOf } from "../model/modules/imports.js";
import { pathOf } from "../model/modules/paths.js";
import { findField } from "../model/owners/inheritance.js";
import { ownerNamed } from "../model/owners/owners.js";
import { ownerOfValue } from "../model/state/accesses.js";
import { typeOfAnnotation } from "../model/types/annotations.js";
import { checkedType, hasTypeInformation } from "../model/types/checker.js";
import { lastName } from "../syntax/names.js";
import {
  annotationOf,
  type CallNode,
  enclosingFunction,
  isFunction,
  methodCall,
  type Node,
  propertyName,
  returnedBy,
  unwrap,
  wrapped,
  writeTo,
} from "../syntax/nodes.js";
import { escapeRegExp, nodesAround } from "../syntax/search.js";
import { MAX_ALIASES, resolve, variableOf } from "../syntax/variables.js";
import { calleeOf } from "./flow.js";

/** How a variable or field is declared: its type, and the first value it gets. */
function declarationOf(
  file: File,
  node: Node,
): { annotation: Node | undefined; initial: Node | undefined; id: Node } | undefined {
  if (node.type === "Identifier") {
    const variable = variableOf(node);
    const id = variable?.identifiers[0];
    const initial = variable?.references.find(
      (reference) =>
        reference.writeExpr &&
        /^(?:VariableDeclarator|Assignment\w+)$/.test(reference.identifier.parent.type) &&
        !reference.identifier.parent.parent?.parent?.type.startsWith("ForOf"),
    )?.writeExpr;
    return id && { annotation: annotationOf(id), initial: initial ?? undefined, id };
  }
  if (node.type !== "MemberExpression") return undefined;
  const instance = ownerOfValue(file, node.object);
  const holder = instance ?? ownerNamed(file, node.object);
  const field = holder && findField(holder, propertyName(node) ?? "", !instance);
  const id = field?.declaration ?? field?.assignments[0];
  return id && { annotation: annotationOf(id), initial: field?.initializer ?? field?.assignments[0]?.right, id };
}

interface Collection {
  readonly kind: CollectionKind;
  /** The same node for every use of one collection: where it is made, or else declared. */
  readonly origin: Node;
}

/** The keyed collection that an expression is, known by imports and scope. */
function collectionOf(file: File, start: Node, hops = 0): Collection | undefined {
  const node = unwrap(start);
  if (hops > MAX_ALIASES) return undefined;
  if (node.type === "NewExpression" || node.type === "CallExpression")
    return madeBy(file, node, hops) ?? typedAs(checkedType(file, node)?.path, node);
  const held = heldByHook(file, node);
  if (held) return collectionOf(file, held, hops + 1);
  const declared = declarationOf(file, node);
  const batch = isFunction(declared?.id.parent) ? methodCall(declared.id.parent.parent) : undefined;
  if (batch?.name === "withMutations") return collectionOf(file, batch.receiver, hops + 1);
  const made = declared?.initial && collectionOf(file, declared.initial, hops + 1);
  // What is made some other way may be a subclass, or have its own idea of keys.
  if (made ?? (declared?.initial && unwrap(declared.initial).type === "NewExpression")) return made;
  const path = declared?.annotation ? typeOfAnnotation(file, declared.annotation).path : checkedType(file, node)?.path;
  return typedAs(path, declared?.id ?? node);
}

/** The first value of React's `const [value] = useState(first)` or `useRef(first).current`. */
function heldByHook(file: File, node: Node): Node | undefined {
  const id = node.type === "Identifier" ? variableOf(node)?.identifiers[0] : undefined;
  const pattern = id?.parent.type === "ArrayPattern" && id.parent.elements[0] === id ? id.parent : undefined;
  const state = pattern?.parent.type === "VariableDeclarator" ? pattern.parent.init : undefined;
  const ref = node.type === "MemberExpression" && propertyName(node) === "current" ? resolve(node.object) : undefined;
  const call = state ?? ref;
  if (
    call?.type !== "CallExpression" ||
    !/^"react"\.(?:default\.)?use(?:State|Ref)$/.test(pathOf(file, call.callee) ?? "")
  )
    return undefined;
  const [first] = call.arguments;
  return isFunction(first) ? returnedBy(first) : first;
}

function typedAs(path: string | undefined, origin: Node): Collection | undefined {
  // Effect names a type after its module, as in `HashMap.HashMap`.
  const kind = COLLECTIONS.get(path?.replace(/\.(\w+)\.\1$/, ".$1") ?? "");
  return kind && kind.keyedBy !== "string" ? { kind, origin } : undefined;
}

function madeBy(file: File, call: CallNode, hops: number): Collection | undefined {
  const path = pathOf(file, call.callee) ?? "";
  const constructed = COLLECTIONS.get(path);
  if (constructed) return takesOwnHasher(constructed, call) ? undefined : { kind: constructed, origin: call };
  const factory = /\.(?:of|empty|make|fromIterable|ofIterable)$/.test(path)
    ? COLLECTIONS.get(path.slice(0, path.lastIndexOf(".")))
    : undefined;
  if (factory) return { kind: factory, origin: call };
  const method = methodCall(call);
  const receiver = method && collectionOf(file, method.receiver, hops + 1);
  if (method && receiver) {
    const operation = receiver.kind.operations.get(method.name);
    const returnsItself = receiver.kind.persistent
      ? operation !== undefined && operation !== "lookup"
      : /^(?:add|set)$/.test(method.name) && receiver.kind.library === "native";
    return returnsItself || /^(?:as(?:Mutable|Immutable)|withMutations)$/.test(method.name) ? receiver : undefined;
  }
  const fn = call.type === "CallExpression" ? calleeOf(file, call) : undefined;
  const result = fn && returnedBy(fn);
  const made = result && collectionOf(file, result, hops + 1);
  return made && { ...made, origin: call };
}

/** A collection that is given a comparer, a hasher or a key function does not use its keys' members. */
function takesOwnHasher({ persistent, library }: CollectionKind, { arguments: args }: CallNode): boolean {
  return (
    !persistent &&
    library !== "native" &&
    args.some((argument) => argument.type !== "ArrayExpression" && argument.type !== "Literal")
  );
}

/** An operation on a keyed collection. */
export interface KeyUse {
  readonly call: CallNode;
  readonly kind: CollectionKind;
  readonly operation: Operation;
  /** Undefined where the collection comes down a pipe. */
  readonly origin: Node | undefined;
  readonly keys: readonly Node[];
  /** A list of keys, or of entries, that is not written out. */
  readonly list: Node | undefined;
}

export function keyUseAt(file: File, call: CallNode): KeyUse | undefined {
  const args: readonly Node[] = call.arguments;
  const path = pathOf(file, call.callee) ?? "";
  const constructed = COLLECTIONS.get(path);
  if (constructed)
    return takesOwnHasher(constructed, call)
      ? undefined
      : describeUse(call, { kind: constructed, origin: call }, "insert list", args);
  const name = lastName(path);
  const kind = COLLECTIONS.get(path.slice(0, -name.length - 1));
  const operation = kind?.operations.get(name);
  if (kind && operation) {
    const isFactory = operation === "insert each" || /Iterable$/.test(name);
    const holder =
      kind.functional && !isFactory && args.length > (kind.takesValue?.includes(name) ? 2 : Number(name !== "clear"))
        ? args[0]
        : undefined;
    const origin = isFactory ? call : holder && collectionOf(file, holder)?.origin;
    return describeUse(call, { kind, origin }, operation, holder ? args.slice(1) : args);
  }
  const method = methodCall(call);
  const collection = method && OPERATION_NAMES.has(method.name) ? collectionOf(file, method.receiver) : undefined;
  const called = method && collection?.kind.operations.get(method.name);
  return collection && called && describeUse(call, collection, called, args);
}

function describeUse(
  call: CallNode,
  { kind, origin }: Pick<KeyUse, "kind" | "origin">,
  operation: Operation,
  args: readonly Node[],
): KeyUse {
  const use = { call, kind, origin, operation, list: undefined };
  if (operation !== "insert each" && operation !== "insert list") return { ...use, keys: args.slice(0, 1) };
  const list = operation === "insert list" && args[0] ? resolve(args[0]) : undefined;
  if (list && list.type !== "ArrayExpression") return { ...use, keys: [], list: args[0] };
  const items = (list ? list.elements : args).flatMap((item) =>
    item && item.type !== "SpreadElement" ? [unwrap(item)] : [],
  );
  const keyOfEntry = (entry: Node): Node[] =>
    entry.type === "ArrayExpression" && entry.elements[0] ? [entry.elements[0]] : [];
  return { ...use, keys: kind.shape === "map" ? items.flatMap(keyOfEntry) : items };
}

export function isInsertion({ operation }: KeyUse): boolean {
  return operation.startsWith("insert");
}

const OPERATION_NAMES = new Set([...COLLECTIONS.values()].flatMap(({ operations }) => [...operations.keys()]));

/** Every operation in the file on a library's collection. */
export const libraryKeyUses = memo((file: File): readonly KeyUse[] => {
  const isTyped = hasTypeInformation(file);
  if (!isTyped && librariesOf(file).size === 0) return [];
  const leadsToCollection = (path: string): boolean =>
    [...COLLECTIONS.keys()].some((known) => `${known}.`.startsWith(`${path}.`) || path.startsWith(`${known}.`));
  const aliases = importedVariables(file)
    .filter(([path]) => leadsToCollection(path))
    .map(([, { name }]) => escapeRegExp(name));
  // A type-only import names the collection without giving a way to make one.
  if (aliases.length === 0 && !isTyped && !/import\s+type|\btype\s+\w*(?:Map|Set)\b/.test(file.source.text)) return [];
  const pattern = new RegExp(
    [`\\.(?:${[...OPERATION_NAMES].join("|")})\\b`, ...aliases.map((alias) => `${alias}\\b`)].join("|"),
    "g",
  );
  const calls = nodesAround(file.source, pattern).filter(
    (node) => node.type === "CallExpression" || node.type === "NewExpression",
  );
  return calls.flatMap((call) => keyUseAt(file, call) ?? []).filter(({ kind }) => kind.library !== "native");
});

/** A plain object that is used as a map from strings. */
export function dictionaryOf(file: File, start: Node): Node | undefined {
  const declared = declarationOf(file, unwrap(start));
  const initial = declared?.initial && unwrap(declared.initial);
  const isEmpty =
    initial?.type === "ObjectExpression"
      ? initial.properties.length === 0
      : initial?.type === "CallExpression" && pathOf(file, initial.callee) === "Object.create";
  const { annotation } = declared ?? {};
  const isIndexed =
    annotation?.type === "TSTypeLiteral"
      ? annotation.members.some(({ type }) => type === "TSIndexSignature")
      : typeOfAnnotation(file, annotation).path === "Record";
  const isImported = !annotation && !initial && checkedType(file, start)?.path === "Record";
  return isEmpty || isIndexed || isImported ? (declared?.id ?? start) : undefined;
}

/** A use of a value as the key of a collection or a dictionary. */
export interface KeySink {
  readonly node: Node;
  readonly origin: Node | undefined;
  readonly shape: "map" | "set";
  readonly isLookup: boolean;
}

/** A key that a callback gives: in `new Map(xs.map((x) => [key, x]))`, or as a dictionary's key function. */
function sinkOfCallback(file: File, key: Node): KeySink | undefined {
  const entry = key.parent?.type === "ArrayExpression" && key.parent.elements[0] === key ? key.parent : undefined;
  const isEntry = entry !== undefined;
  const result = entry ? wrapped(entry) : key;
  const fn =
    result.parent?.type === "ReturnStatement" || result.parent?.type === "ArrowFunctionExpression"
      ? enclosingFunction(result)
      : undefined;
  const taker = fn?.parent;
  const call = taker && methodCall(taker)?.name === "map" ? taker.parent : taker;
  const kind =
    call?.type === "NewExpression" || call?.type === "CallExpression"
      ? COLLECTIONS.get(pathOf(file, call.callee) ?? "")
      : undefined;
  if (!call || !kind || (call === taker ? kind.keyedBy !== "string" : isEntry !== (kind.shape === "map")))
    return undefined;
  // Building a map replaces the entry of a key that came before, which is a lookup too.
  return { node: call, origin: call, shape: kind.shape, isLookup: isEntry || call === taker };
}

export function keySinkAt(file: File, key: Node): KeySink | undefined {
  const { parent } = key;
  const fromCallback = sinkOfCallback(file, key);
  if (fromCallback) return fromCallback;
  if (parent?.type === "CallExpression" && parent.callee !== key) {
    const name = methodCall(parent)?.name;
    const use = name === undefined || OPERATION_NAMES.has(name) ? keyUseAt(file, parent) : undefined;
    return use?.keys.includes(key)
      ? { node: parent, origin: use.origin, shape: use.kind.shape, isLookup: use.operation === "lookup" }
      : undefined;
  }
  const indexed =
    parent?.type === "MemberExpression" && parent.computed && parent.property === key ? parent.object : undefined;
  const holder =
    parent?.type === "BinaryExpression" && parent.operator === "in" && parent.left === key ? parent.right : indexed;
  const origin = holder && dictionaryOf(file, holder);
  const write = parent && writeTo(parent);
  return (
    parent &&
    origin && {
      node: parent,
      origin,
      shape: "map",
      isLookup: !write || (write.type === "AssignmentExpression" && write.operator !== "="),
    }
  );
}
