import type { File } from "../file.js";
import { LIST_COPIES } from "../libraries/index.js";
import { memo, uniqueBy } from "../memo.js";
import { pathOf } from "../model/modules/paths.js";
import { valueTypesIn } from "../model/owners/value-types.js";
import { typeOfAnnotation } from "../model/types/annotations.js";
import { hasTypeInformation } from "../model/types/checker.js";
import type { Type } from "../model/types/types.js";
import { typeArgumentsOf } from "../syntax/dialects.js";
import { accessOn, annotationOf, type CallNode, methodCall, type Node, propertyName } from "../syntax/nodes.js";
import { resolve } from "../syntax/variables.js";
import { callsAround, inOrder, keyedCalls } from "./calls.js";
import { isInsertion, type KeyUse, keyUseAt } from "./collections.js";
import { destinationsOf } from "./flow.js";
import { freshArguments, freshItem, freshSource } from "./fresh.js";
import { hasValueEquality, typeOfKey } from "./key-types.js";

function nativeUseAt(file: File, call: CallNode): KeyUse | undefined {
  const use = keyUseAt(file, call);
  return use?.kind.keyedBy === "identity" ? use : undefined;
}

/** A search of a native collection for an object that was made for the search. */
interface FreshLookup {
  readonly key: Node;
  readonly use: KeyUse;
  readonly what: Freshness;
}

export const freshLookups = memo((file: File): readonly FreshLookup[] =>
  keyedCalls(file).flatMap((call) => {
    const [argument, another] = call.arguments;
    if (!argument || another || !/^(?:has|get|delete)$/.test(methodCall(call)?.name ?? "")) return [];
    return [argument, ...freshArguments(file, argument)].flatMap((key) => {
      const source = freshSource(file, key);
      const use = source && nativeUseAt(file, call);
      // A function that looks its argument up in a weak collection means identity, whatever one caller passes.
      const isMeant = key !== argument && use?.kind.name.startsWith("Weak");
      return source && use && !isMeant ? [{ key, use, what: describeFresh(file, source) }] : [];
    });
  }),
);

/** Sets of new objects that are made only to drop duplicates. */
export function freshDeduplications(file: File): { node: Node; what: Freshness }[] {
  return callsAround(file, /new Set\b(?!\(\))/g).flatMap((call) => {
    const [list] = call.arguments;
    if (call.type !== "NewExpression" || !list || pathOf(file, call.callee) !== "Set") return [];
    const item = freshItem(file, list);
    return item && dropsDuplicates(file, call, list) ? [{ node: call, what: describeFresh(file, item) }] : [];
  });
}

/** Whether all that is done with a set is to list or count its items. */
function dropsDuplicates(file: File, set: Node, list: Node): boolean {
  const uses = destinationsOf(file, set).filter(
    ({ parent }) => parent?.type !== "VariableDeclarator" || parent.parent.parent.type.startsWith("Export"),
  );
  const isListed = (use: Node): boolean => {
    const { parent } = use;
    const access = accessOn(use);
    const name = access && propertyName(access);
    // The items of a list that is written out are counted by whoever wrote it.
    if (name === "size") return list.type !== "ArrayExpression";
    if (name === "values" || name === "keys" || parent?.type === "SpreadElement") return true;
    return parent?.type === "CallExpression" && LIST_COPIES.has(pathOf(file, parent.callee) ?? "");
  };
  return uses.length > 0 && uses.every(isListed);
}

type Freshness = "array" | "function" | "object" | "value";

function describeFresh(file: File, source: Node): Freshness {
  if (source.type === "RestElement" || methodCall(source)?.name === "split") return "array";
  const type = typeOfKey(file, source);
  if (file.protocols.some((protocol) => hasValueEquality(type, protocol))) return "value";
  return type.kind === "array" || type.kind === "function" ? type.kind : "object";
}

function isValueType(file: File, type: Type): boolean {
  return file.protocols.some((protocol) => hasValueEquality(type, protocol));
}

/** Maps and sets whose keys define equality. Weak ones are by identity on purpose. */
export function valueKeyedCollections(file: File): { node: Node; origin: Node; name: string }[] {
  // Without types or an `equals` in the file, only a key that is made in place is worth another file.
  const knowsKeys = hasTypeInformation(file) || valueTypesIn(file).length > 0;
  const mayBeValue = (key: Node): boolean =>
    key.type !== "Literal" && (knowsKeys || resolve(key).type === "NewExpression");
  const insertions = keyedCalls(file).filter(
    (call) => /^(?:add|set)$/.test(methodCall(call)?.name ?? "") && call.arguments.slice(0, 1).some(mayBeValue),
  );
  const found = inOrder(callsAround(file, /new (?:Map|Set)\b/g), insertions).flatMap((call) => {
    const use = nativeUseAt(file, call);
    if (!use || !isInsertion(use) || use.kind.name.startsWith("Weak")) return [];
    const declared =
      call.type === "NewExpression" && pathOf(file, call.callee) === use.kind.name
        ? declaredKeyType(file, call)
        : undefined;
    const node =
      declared && isValueType(file, declared)
        ? call
        : use.keys.find((key) => mayBeValue(key) && isValueType(file, typeOfKey(file, key)));
    return node ? [{ node, origin: use.origin ?? call, name: use.kind.name }] : [];
  });
  return uniqueBy(found, ({ origin }) => origin);
}

function declaredKeyType(file: File, made: CallNode): Type | undefined {
  const { parent } = made;
  const [written] = typeArgumentsOf(made);
  if (written) return typeOfAnnotation(file, written);
  return typeOfAnnotation(file, annotationOf(parent.type === "VariableDeclarator" ? parent.id : parent)).key?.();
}
