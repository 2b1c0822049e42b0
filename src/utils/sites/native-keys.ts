import { type File, mentionsHash } from "../file.js";
import { uniqueBy } from "../memo.js";
import { pathOf } from "../model/modules/paths.js";
import { valueTypesIn } from "../model/owners/value-types.js";
import { typeOfAnnotation } from "../model/types/annotations.js";
import { hasTypeInformation } from "../model/types/checker.js";
import { memberOfType } from "../model/types/members.js";
import type { Type } from "../model/types/types.js";
import { annotationOf, type CallNode, methodCall, type Node } from "../syntax/nodes.js";
import { nodesAround } from "../syntax/search.js";
import { isInsertion, type KeyUse, keyUseAt } from "./collections.js";
import { freshArguments, freshSource } from "./fresh.js";
import { hasValueEquality, typeOfKey } from "./key-types.js";

function callsAround(file: File, pattern: RegExp): CallNode[] {
  return nodesAround(file.source, pattern).filter(
    (node) => node.type === "CallExpression" || node.type === "NewExpression",
  );
}

function nativeUseAt(file: File, call: CallNode): KeyUse | undefined {
  const use = keyUseAt(file, call);
  return use?.kind.keyedBy === "identity" ? use : undefined;
}

/** Searches of a native collection for an object that was made for the search. */
export function freshLookups(
  file: File,
): { key: Node; use: KeyUse; what: "array" | "function" | "object" | "value" }[] {
  return callsAround(file, /\.(?:has|get|delete)\((?! ?(?:["'`\d)]|\w+\.\w+ ?\)))/g).flatMap((call) => {
    const [argument] = call.arguments;
    if (!argument || !/^(?:has|get|delete)$/.test(methodCall(call)?.name ?? "")) return [];
    return [argument, ...freshArguments(file, argument)].flatMap((key) => {
      const source = freshSource(file, key);
      const use = source && nativeUseAt(file, call);
      // A function that looks its argument up in a weak collection means identity, whatever one caller passes.
      const isMeant = key !== argument && use?.kind.name.startsWith("Weak");
      return source && use && !isMeant ? [{ key, use, what: describeFresh(file, source) }] : [];
    });
  });
}

function describeFresh(file: File, source: Node): "array" | "function" | "object" | "value" {
  if (source.type === "RestElement" || methodCall(source)?.name === "split") return "array";
  const type = typeOfKey(file, source);
  if (file.protocols.some((protocol) => hasValueEquality(type, protocol))) return "value";
  return type.kind === "array" || type.kind === "function" ? type.kind : "object";
}

function isValueType(file: File, type: Type): boolean {
  return file.protocols.some(
    (protocol) => protocol.hashes.some((key) => memberOfType(type, key)) && hasValueEquality(type, protocol),
  );
}

/** Maps and sets whose keys define equality and a hash. Weak ones are by identity on purpose. */
export function valueKeyedCollections(file: File): { node: Node; origin: Node; name: string }[] {
  const mayHaveValueTypes =
    hasTypeInformation(file) ||
    (mentionsHash(file) && (valueTypesIn(file).length > 0 || file.source.text.includes("hashCode")));
  if (!mayHaveValueTypes) return [];
  const found = callsAround(file, /\bnew\s+(?:Map|Set)\b|\.(?:add|set)\(/g).flatMap((call) => {
    const use = nativeUseAt(file, call);
    if (!use || !isInsertion(use) || use.kind.name.startsWith("Weak")) return [];
    const declared =
      call.type === "NewExpression" && pathOf(file, call.callee) === use.kind.name
        ? declaredKeyType(file, call)
        : undefined;
    const node =
      declared && isValueType(file, declared)
        ? call
        : use.keys.find((key) => key.type !== "Literal" && isValueType(file, typeOfKey(file, key)));
    return node ? [{ node, origin: use.origin ?? call, name: use.kind.name }] : [];
  });
  return uniqueBy(found, ({ origin }) => origin);
}

function declaredKeyType(file: File, { typeArguments, parent }: CallNode): Type | undefined {
  if (typeArguments) return typeOfAnnotation(file, typeArguments.params[0]);
  return typeOfAnnotation(file, annotationOf(parent.type === "VariableDeclarator" ? parent.id : parent)).key?.();
}
