import type { File } from "../../file.js";
import { holdsHash, saysHash, saysKey } from "../../syntax/names.js";
import {
  accessOn,
  calleeName,
  callOf,
  enclosingFunction,
  type FunctionNode,
  isFunction,
  methodCall,
  type Node,
  propertyName,
  wrapped,
} from "../../syntax/nodes.js";
import { variablesDeclaredBy } from "../../syntax/source.js";
import { writtenPieces } from "../../syntax/text.js";
import { readsOf, resolve, variableOf } from "../../syntax/variables.js";
import { isArithmetic } from "../graph/operators.js";
import { definitionOfFunction } from "../owners/named-functions.js";
import { ownerOfDefinition } from "../owners/owners.js";
import { definedKey } from "../owners/value-types.js";
import { accessesOf } from "../state/accesses.js";

// Where a number goes within its file, as far as that shows it to be a hash.

/** How many places one value is followed to. */
const MAX_PLACES = 64;
/** What is cut down to this much by a constant is a check digit or a checksum, whatever it goes into. */
const MAX_CHECKSUM = 0xffff;

/** The expressions that a number goes into next, by arithmetic or through a variable. */
export function carriersOf(value: Node): Node[] {
  const { parent } = wrapped(value);
  switch (parent?.type) {
    case "BinaryExpression":
      return isArithmetic(parent.operator) ? [parent] : [];
    case "UnaryExpression":
      return parent.operator === "!" ? [] : [parent];
    case "LogicalExpression":
      return [parent];
    case "VariableDeclarator":
      return parent.id.type === "Identifier" ? variablesDeclaredBy(parent).flatMap(readsOf) : [];
    default:
      return [];
  }
}

/** Every node that these lead to, within a bound. */
export function reachedFrom(starts: readonly Node[], next: (node: Node) => readonly Node[]): Node[] {
  const reached = new Set(starts.slice(0, MAX_PLACES));
  for (const node of reached) for (const following of next(node)) if (reached.size < MAX_PLACES) reached.add(following);
  return [...reached];
}

/** The function that returns this value. */
export function returnerOf(value: Node): FunctionNode | undefined {
  const { parent } = wrapped(value);
  const isReturned = parent?.type === "ReturnStatement" || (isFunction(parent) && parent.body === wrapped(value));
  return isReturned ? enclosingFunction(value) : undefined;
}

/** Whether one of these values picks a bucket, makes a key or is called a hash. */
export function isUsedAsHash(file: File, values: readonly Node[]): boolean {
  return reachedFrom(values, (value) => stepsFrom(file, value)).some(
    (value) => indexesTable(value) || isKey(value) || isNamedSo(file, value),
  );
}

function stepsFrom(file: File, value: Node): Node[] {
  const { parent } = wrapped(value);
  const returner = returnerOf(value);
  if (returner) return callsOf(file, returner);
  if (parent?.type === "BinaryExpression" && /^[%&]$/.test(parent.operator)) {
    const limit = resolve(parent.right);
    if (limit.type === "Literal" && Number(limit.value) <= MAX_CHECKSUM) return [];
  }
  if (parent?.type === "TemplateLiteral") return [parent];
  if (parent?.type === "CallExpression") return /^(?:abs|floor|trunc|String)$/.test(calleeName(parent)) ? [parent] : [];
  const access = accessOn(value);
  const formatted = access && /^(?:toString|padStart)$/.test(propertyName(access) ?? "") ? callOf(access) : undefined;
  return formatted ? [formatted] : carriersOf(value);
}

function callsOf(file: File, fn: FunctionNode): Node[] {
  const { name, nameNode } = definitionOfFunction(file, fn) ?? {};
  const owner = nameNode?.parent && ownerOfDefinition(file, nameNode.parent);
  const variable = !owner && nameNode?.type === "Identifier" ? variableOf(nameNode) : undefined;
  const references = variable ? readsOf(variable) : owner && name !== undefined ? accessesOf(owner, name) : [];
  return references.flatMap((reference) => callOf(reference) ?? []);
}

/** `h % buckets.length`, or `buckets[h % n]`. An alphabet is indexed for a check character. */
export function indexesTable(value: Node): boolean {
  const { parent } = wrapped(value);
  if (parent?.type !== "BinaryExpression" || parent.operator !== "%" || parent.left !== wrapped(value)) return false;
  const count = resolve(parent.right);
  const measured = count.type === "MemberExpression" && /^(?:length|size)$/.test(propertyName(count) ?? "");
  const tables = measured
    ? [count.object]
    : count.type === "Literal"
      ? []
      : [parent, ...carriersOf(parent)].flatMap(tableAt);
  return tables.some((table) => resolve(table).type !== "Literal");
}

function tableAt(index: Node): Node[] {
  const { parent } = wrapped(index);
  return parent?.type === "MemberExpression" && parent.property === wrapped(index) ? [parent.object] : [];
}

function isKey(value: Node): boolean {
  const { parent } = wrapped(value);
  if (parent?.type === "CallExpression")
    return parent.arguments[0] === wrapped(value) && /^(?:get|set|has)$/.test(methodCall(parent)?.name ?? "");
  // A bare number in brackets is as likely a position.
  const isText =
    methodCall(value)?.name === "toString" || writtenPieces(value).some((piece) => typeof piece === "string");
  return isText && tableAt(value).length > 0;
}

function isNamedSo(file: File, value: Node): boolean {
  const { parent } = wrapped(value);
  const returner = returnerOf(value);
  if (returner) {
    const name = definitionOfFunction(file, returner)?.name ?? "";
    return /hash/i.test(name) || saysHash(name) || saysKey(name);
  }
  if (parent?.type === "VariableDeclarator" || parent?.type === "AssignmentExpression") {
    const name = calleeName({ callee: parent.type === "VariableDeclarator" ? parent.id : parent.left });
    return holdsHash(name) || saysKey(name);
  }
  return parent?.type === "Property" && holdsHash(definedKey(file, parent) ?? "");
}
