import { isTypeScript } from "../../file.js";
import { STRING_METHODS } from "../../libraries/builtins.js";
import { memo } from "../../memo.js";
import {
  accessOn,
  annotationOf,
  callOf,
  type Node,
  parametersOf,
  patternOf,
  propertyName,
  unwrap,
} from "../../syntax/nodes.js";
import { readsOf, variableOf } from "../../syntax/variables.js";
import { typeOfNode } from "../lower/expr-types.js";
import { findField, findMember, rootBaseOf } from "../owners/inheritance.js";
import type { Field, Owner } from "../owners/owners.js";
import { argumentsFor } from "../owners/references.js";
import { laterWritesOf } from "../state/writes.js";
import { describeSignature, typeOfAnnotation } from "./annotations.js";
import { type MemberInfo, NULLISH, STRING, type Type, unionOf, UNKNOWN } from "./types.js";

export const instanceType = memo((owner: Owner): Type => {
  const base = rootBaseOf(owner);
  const isClosed = base.kind === "none" || (base.kind === "unseen" && base.type?.member !== undefined);
  return { kind: "object", owner, isClass: true, member: isClosed ? (key) => memberOf(owner, key) : undefined };
});

/** A member of a type, also where others of its members are out of sight. */
export function memberOfType(type: Type, key: string): MemberInfo | undefined {
  return type.owner ? memberOf(type.owner, key) : type.member?.(key);
}

function memberOf(owner: Owner, key: string): MemberInfo | undefined {
  const { file } = owner;
  const member = findMember(owner, key);
  if (member) {
    const kind = member.kind === "getter" ? "getter" : "method";
    return { kind, type: () => typeOfAnnotation(file, member.fn?.returnType?.typeAnnotation) };
  }
  const field = findField(owner, key);
  if (field) return { kind: "field", isWritable: isWritable(field), type: () => typeOfField(field) };
  const base = rootBaseOf(owner);
  if (base.kind === "unseen") return base.type?.member?.(key);
  const listed = base.kind === "record" ? base.fields?.get(key) : undefined;
  if (listed?.type === "TSPropertySignature") return describeSignature(file, listed);
  return listed && { kind: "field", type: () => UNKNOWN };
}

function isWritable({ owner, declaration, isReadonly, visibility }: Field): boolean {
  const inClass = declaration?.type === "TSParameterProperty" || declaration?.parent?.type === "ClassBody";
  return isTypeScript(owner.file) && inClass && !isReadonly && visibility !== "private";
}

const fieldTypes = new WeakMap<Field, Type>();

export function typeOfField(field: Field): Type {
  let type = fieldTypes.get(field);
  if (!type) {
    // A field's value may refer back to the field.
    fieldTypes.set(field, UNKNOWN);
    type = declaredType(field) ?? inferredType(field);
    fieldTypes.set(field, type);
  }
  return type;
}

function declaredType({ owner, declaration }: Field): Type | undefined {
  const annotation = declaration && annotationOf(declaration);
  if (!annotation) return undefined;
  const type = typeOfAnnotation(owner.file, annotation);
  const pattern = patternOf(declaration);
  const mayBeUnset = ("optional" in pattern && pattern.optional) || ("definite" in pattern && pattern.definite);
  return mayBeUnset ? unionOf([type, NULLISH]) : type;
}

function inferredType(field: Field): Type {
  const { owner, declaration, initializer, assignments } = field;
  const parameter = declaration?.type === "TSParameterProperty" ? declaration.parameter : undefined;
  const fallback = parameter?.type === "AssignmentPattern" ? parameter.right : undefined;
  const values = [initializer, fallback, ...assignments.map(({ right }) => right)].filter(
    (value) => value !== undefined,
  );
  const type = unionOf(values.map((value) => storedType(owner, value)));
  if (type === NULLISH) return UNKNOWN;
  // In JavaScript a later assignment may store anything.
  const isOpen = !isTypeScript(owner.file) && laterWritesOf(owner, field.name).some((write) => write.replaces);
  return isOpen ? UNKNOWN : type;
}

function storedType(owner: Owner, value: Node): Type {
  const { file, constructorFn } = owner;
  const type = typeOfNode(file, value);
  const id = unwrap(value);
  if (type.kind !== "unknown" || isTypeScript(file) || id.type !== "Identifier" || !constructorFn) return type;
  const variable = variableOf(file.source, id);
  const index = parametersOf(constructorFn).findIndex((parameter) => patternOf(parameter) === variable?.identifiers[0]);
  if (!variable || index < 0) return type;
  // An untyped parameter is a string if it is used as one, or if every construction in sight passes text.
  const passed = argumentsFor(owner, index);
  const isText = (node: Node | undefined): boolean => node?.type === "Literal" && typeof node.value === "string";
  const passesText =
    passed.some(isText) &&
    passed.every((node) => isText(node) || node?.type === "Identifier" || node?.type === "MemberExpression");
  return passesText || readsOf(variable).some(callsStringMethod) ? STRING : type;
}

function callsStringMethod(receiver: Node): boolean {
  const access = accessOn(receiver);
  return access !== undefined && callOf(access) !== undefined && STRING_METHODS.has(propertyName(access) ?? "");
}

/** The properties that a member from another file uses, itself or through other members. */
export function usesThrough(type: Type, key: string): { name: string; isWrite: boolean }[] {
  const keys = new Set([key]);
  const uses: { name: string; isWrite: boolean }[] = [];
  for (const current of keys) {
    const member = memberOfType(type, current);
    for (const use of member?.kind === "field" ? [] : (member?.uses?.() ?? [])) {
      uses.push(use);
      keys.add(use.name);
    }
  }
  return uses;
}
