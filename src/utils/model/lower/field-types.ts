import { isTypeScript } from "../../file.js";
import { STRING_METHODS } from "../../libraries/builtins.js";
import { accessOn, callOf, type Node, parametersOf, patternOf, propertyName, unwrap } from "../../syntax/nodes.js";
import { readsOf, variableOf } from "../../syntax/variables.js";
import type { Field, Owner } from "../owners/owners.js";
import { argumentsFor } from "../owners/references.js";
import { laterWritesOf } from "../state/writes.js";
import { declaredType } from "../types/members.js";
import { type MemberInfo, NULLISH, STRING, type Type, unionOf, UNKNOWN } from "../types/types.js";
import { typeOfNode } from "./expr-types.js";

/** A member's type: for a field that declares none, that of what construction stores in it. */
export function typeOfMember(member: MemberInfo): Type {
  return member.field ? typeOfField(member.field) : member.type();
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
  const variable = variableOf(id);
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
