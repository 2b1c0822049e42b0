import type { TSESTree } from "@typescript-eslint/utils";
import { type File, homeOf } from "../file.js";
import { ensure, memo } from "../memo.js";
import { startsAtImport } from "../model/modules/definitions.js";
import { findMember } from "../model/owners/inheritance.js";
import { ownerNamed, ownerOfDefinition, ownerOfThis } from "../model/owners/owners.js";
import { definedKey } from "../model/owners/value-types.js";
import { accessesNamed, ownerOfValue } from "../model/state/accesses.js";
import {
  annotationOf,
  callOf,
  enclosingFunction,
  type FunctionNode,
  isFunction,
  methodCall,
  type Node,
  parametersOf,
  patternOf,
  propertyName,
  wrapped,
} from "../syntax/nodes.js";
import { walk } from "../syntax/search.js";
import { sourceOf } from "../syntax/source.js";
import { MAX_ALIASES, readsOf, resolve, type Variable, variableOf } from "../syntax/variables.js";

/** How many places one value is followed to. */
export const MAX_DESTINATIONS = 200;

/** The file's own function that a call runs. */
export function calleeOf(file: File, call: TSESTree.CallExpression): FunctionNode | undefined {
  const method = methodCall(call);
  if (!method) {
    const target = resolve(call.callee);
    return isFunction(target) ? target : undefined;
  }
  const instance = ownerOfValue(file, method.receiver);
  const holder = instance ?? ownerNamed(file, method.receiver);
  // A member of the class itself is found without reading its base.
  return holder && (instance?.members.get(method.name) ?? findMember(holder, method.name, !instance))?.fn;
}

/** The same, without reading another file for a method that this one does not define. */
export function localCalleeOf(file: File, call: TSESTree.CallExpression): FunctionNode | undefined {
  const home = homeOf(file, call);
  const method = methodCall(call);
  const isLocal = !method || (mayDefine(home)(method.name) && !comesFromElsewhere(home, method.receiver));
  const fn = isLocal ? calleeOf(home, call) : undefined;
  return fn && sourceOf(fn) === home.source ? fn : undefined;
}

/** Whether a value is, or is reached through, something that is imported or has an imported type. */
function comesFromElsewhere(file: File, value: Node, hops = 0): boolean {
  const node = resolve(value);
  if (hops > MAX_ALIASES || startsAtImport(node)) return true;
  const behind = (next: Node | undefined): boolean => next !== undefined && comesFromElsewhere(file, next, hops + 1);
  const typed = (declared: Node | undefined): boolean => {
    const annotation = declared && annotationOf(declared);
    const types = annotation?.type === "TSUnionType" ? annotation.types : [annotation];
    return types.some((type) => type?.type === "TSTypeReference" && isImportedName(type.typeName));
  };
  if ("callee" in node) return behind(node.callee);
  if (node.type === "Identifier") return typed(variableOf(node)?.identifiers[0]);
  if (node.type !== "MemberExpression") return false;
  if (node.object.type !== "ThisExpression") return behind(node.object);
  const field = ownerOfThis(file, node)?.fields.get(propertyName(node) ?? "");
  return !field || typed(field.declaration) || behind(field.initializer ?? field.assignments[0]?.right);
}

function isImportedName(name: Node): boolean {
  return name.type === "TSQualifiedName" ? isImportedName(name.left) : startsAtImport(name);
}

const mayDefine = memo(({ source: { text } }: File) => {
  const answers = new Map<string, boolean>();
  const search = (name: string): boolean => {
    for (let at = text.indexOf(name); at >= 0 && name !== ""; at = text.indexOf(name, at + name.length)) {
      const after = text.slice(at + name.length, at + name.length + 3);
      if (after === " = " || (/[\s{,;}]/.test(text.charAt(at - 1)) && /^\s?[(<:=]/.test(after))) return true;
    }
    return false;
  };
  return (name: string): boolean => ensure(answers, name, () => search(name));
});

/** What a function may return. A `return` without a value stands for itself. */
export const resultsOf = memo((fn: FunctionNode): readonly Node[] => {
  if (fn.body.type !== "BlockStatement") return [fn.body];
  const results: Node[] = [];
  walk(fn.body, (node) => {
    if (node.type === "ReturnStatement") results.push(node.argument ?? node);
    return /Statement$|^(?:SwitchCase|CatchClause)$/.test(node.type) && node.type !== "ExpressionStatement";
  });
  return results;
});

/** The calls of a function in its own file. */
export function callsOf(file: File, fn: FunctionNode): readonly TSESTree.CallExpression[] {
  return ensure(knownCalls(file), fn, () => findCalls(homeOf(file, fn), fn));
}

const knownCalls = memo<File, Map<Node, TSESTree.CallExpression[]>>(() => new Map());

function findCalls(file: File, fn: FunctionNode): TSESTree.CallExpression[] {
  const { parent } = wrapped(fn);
  const id = fn.type === "FunctionDeclaration" ? fn.id : parent?.type === "VariableDeclarator" ? parent.id : undefined;
  const variable = id?.type === "Identifier" ? variableOf(id) : undefined;
  if (variable) return readsOf(variable).flatMap((read) => callOf(read) ?? []);
  const key = parent && definedKey(file, parent);
  if (!parent || key === undefined || !file.source.text.includes(`.${key}`) || !ownerOfDefinition(file, parent))
    return [];
  return accessesNamed(file, key)
    .flatMap((access) => callOf(access) ?? [])
    .filter((call) => localCalleeOf(file, call) === fn);
}

/** The variable of the parameter that an argument is passed to. */
export function parameterFor(file: File, call: TSESTree.CallExpression, argument: Node): Variable | undefined {
  return parameterOf(calleeOf(file, call), call, argument);
}

function parameterOf(
  fn: FunctionNode | undefined,
  call: TSESTree.CallExpression,
  argument: Node,
): Variable | undefined {
  const parameter = fn && parametersOf(fn)[call.arguments.findIndex((candidate) => candidate === argument)];
  const pattern = parameter && patternOf(parameter);
  return pattern?.type === "Identifier" ? variableOf(pattern) : undefined;
}

/** The arguments that the calls in its file, or only one of them, pass to a parameter. */
export function argumentsOf(file: File, parameter: Variable, only?: TSESTree.CallExpression): Node[] {
  const [definition] = parameter.defs;
  if (definition?.type !== "Parameter" || !isFunction(definition.node)) return [];
  const index = parametersOf(definition.node).findIndex((candidate) => patternOf(candidate) === definition.name);
  return (only ? [only] : callsOf(file, definition.node)).flatMap((call) => call.arguments[index] ?? []);
}

/** Every expression that has this one's value: through locals, results and arguments of the file's own functions. */
export function destinationsOf(file: File, start: Node): Node[] {
  // A value that enters a function as an argument comes back out only at that call.
  const reached = new Map<Node, Node | undefined>([[wrapped(start), undefined]]);
  for (const [node, caller] of reached) {
    for (const [next, nextCaller] of stepsFrom(file, node, caller)) {
      if (!reached.has(wrapped(next)) && reached.size < MAX_DESTINATIONS) reached.set(wrapped(next), nextCaller);
    }
  }
  return [...reached.keys()];
}

function stepsFrom(file: File, node: Node, caller: Node | undefined): [Node, Node | undefined][] {
  const { parent } = node;
  const within = (nodes: readonly Node[], from = caller): [Node, Node | undefined][] =>
    nodes.map((next) => [next, from]);
  switch (parent?.type) {
    case "VariableDeclarator":
      return within(readsAfter(parent.id, parent));
    case "AssignmentExpression":
      return parent.operator === "=" && parent.right === node
        ? within([parent, ...readsAfter(parent.left, parent)])
        : [];
    case "AwaitExpression":
      return within([parent]);
    case "ConditionalExpression":
      return parent.test === node ? [] : within([parent]);
    case "LogicalExpression":
      return parent.operator === "&&" && parent.left === node ? [] : within([parent]);
    case "ReturnStatement":
    case "ArrowFunctionExpression": {
      const fn = enclosingFunction(node);
      return (caller ? [caller] : fn ? callsOf(file, fn) : []).map((call) => [call, undefined]);
    }
    case "CallExpression": {
      const parameter = parent.callee === node ? undefined : parameterOf(localCalleeOf(file, parent), parent, node);
      return parameter?.identifiers[0]
        ? within(readsAfter(parameter.identifiers[0], parameter.identifiers[0]), parent)
        : [];
    }
    default:
      return [];
  }
}

/** The reads of a variable between this write and the next. */
export function readsAfter(target: Node, write: Node): Node[] {
  const variable = target.type === "Identifier" ? variableOf(target) : undefined;
  const later = (variable?.references ?? []).filter(({ identifier }) => identifier.range[0] >= write.range[1]);
  const next = later.findIndex((reference) => reference.isWrite());
  return later.slice(0, next < 0 ? undefined : next).map(({ identifier }) => identifier);
}
