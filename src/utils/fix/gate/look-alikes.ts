import { type File, isTypeScript } from "../../file.js";
import { filesNaming, mentionOf, othersFor, referencesIn } from "../../model/owners/elsewhere.js";
import { findField, findMember, lineageOf } from "../../model/owners/inheritance.js";
import { type Field, type Member, type Owner, ownerOf } from "../../model/owners/owners.js";
import { referencesTo } from "../../model/owners/references.js";
import type { ValueType } from "../../model/owners/value-types.js";
import { destinationsOf } from "../../sites/flow.js";
import { lastName } from "../../syntax/names.js";
import { annotationOf, closest, enclosingFunction, isClass, type Node, patternOf } from "../../syntax/nodes.js";
import { escapeRegExp, nodesAround } from "../../syntax/search.js";
import { codeOf } from "../../syntax/source.js";
import { readsOf, variableOf } from "../../syntax/variables.js";
import { parameterTaking } from "./parameters.js";

// Objects and classes that TypeScript takes for a class because they have all of its members.

export function hasLookAlike(type: ValueType, key: string): boolean {
  const { file, owner, protocol } = type;
  const required = requiredKeys(owner);
  if (!required) return false;
  const word = (name: string): string => String.raw`\b${escapeRegExp(lastName(name.replace(/]$/, "")))}\b`;
  const equals = word(protocol.equals);
  // A file that spells out every member, or one that names the class and may copy them.
  const definition = new RegExp(String.raw`(?<!\.)${equals}|${equals}\]`);
  const searches = [
    othersFor(file, (project) => project.matching(definition, ...required.map((name) => new RegExp(word(name))))),
    othersFor(file, (project) => project.matching(mentionOf(owner), definition, /\.\.\./)),
  ];
  return [...new Set([file, ...searches.flatMap(({ files }) => files)])].filter(isTypeScript).some((home) =>
    nodesAround(home.source, new RegExp(equals, "g")).some((node) => {
      if (node === owner.node || (node.type !== "ObjectExpression" && !isClass(node))) return false;
      const other = ownerOf(home, node);
      const has = (name: string): boolean => (findMember(other, name) ?? findField(other, name)) !== undefined;
      if (has(key) || !has(protocol.equals) || !(other.isOpen || required.every(has))) return false;
      return !isClass(node) || (!lineageOf(other).includes(owner) && standsIn(other, owner));
    }),
  );
}

/** Undefined if only its own instances can have its type. */
function requiredKeys(owner: Owner): string[] | undefined {
  const entries = lineageOf(owner).flatMap(({ members, fields }) => [...members, ...fields]);
  if (!isClass(owner.node) || entries.some(([, { visibility }]) => visibility !== "public")) return undefined;
  const isOptional = (entry: Member | Field): boolean => {
    const node = "node" in entry ? entry.node : entry.declaration && patternOf(entry.declaration);
    return node !== undefined && "optional" in node && node.optional === true;
  };
  return entries.flatMap(([name, entry]) => (isOptional(entry) ? [] : name));
}

/** Whether a value of the other class goes where the owner's type may be asked for. */
function standsIn(other: Owner, owner: Owner): boolean {
  const files = new Set([owner.file, ...filesNaming(owner, mentionOf(other)).files]);
  return [...files].some((file) =>
    (file === other.file ? referencesTo(other) : referencesIn(file, other))
      .flatMap(valuesOfType)
      .flatMap((value) => destinationsOf(file, value))
      .some((value) => mayBeAskedFor(file, value, owner)),
  );
}

/** The `new T()` around a name, or the reads of the variable that it annotates. */
function valuesOfType(name: Node): Node[] {
  if (name.parent?.type === "NewExpression") return [name.parent];
  const declared = closest(name, ({ type }) => !type.startsWith("TS"));
  const variable = declared?.type === "Identifier" ? variableOf(declared) : undefined;
  return variable ? readsOf(variable) : [];
}

function mayBeAskedFor(file: File, value: Node, owner: Owner): boolean {
  const { parent } = value;
  const names = (type: Node | undefined): boolean => type !== undefined && mentionOf(owner).test(codeOf(type));
  switch (parent?.type) {
    case "CallExpression":
    case "NewExpression": {
      const parameter = parameterTaking(file, parent, value);
      return !parameter || names(annotationOf(parameter));
    }
    case "VariableDeclarator":
      return names(annotationOf(parent.id));
    case "ReturnStatement":
    case "ArrowFunctionExpression":
      return names(enclosingFunction(value)?.returnType);
    default:
      return /^(?:ArrayExpression|AssignmentExpression|Property|PropertyDefinition)$/.test(parent?.type ?? "");
  }
}
