import type { TSESTree } from "@typescript-eslint/utils";
import type { File } from "../file.js";
import { findMember } from "../model/owners/inheritance.js";
import { ownerNamed, ownerOfDefinition } from "../model/owners/owners.js";
import { definedKey } from "../model/owners/value-types.js";
import { accessesOf, ownerOfValue } from "../model/state/accesses.js";
import {
  callOf,
  enclosingFunction,
  type FunctionNode,
  isFunction,
  methodCall,
  type Node,
  parametersOf,
  patternOf,
  wrapped,
} from "../syntax/nodes.js";
import { readsOf, resolve, type Variable, variableOf } from "../syntax/variables.js";

/** How many places one value is followed to. */
const MAX_DESTINATIONS = 200;

/** The file's own function that a call runs. */
export function calleeOf(file: File, call: TSESTree.CallExpression): FunctionNode | undefined {
  const method = methodCall(call);
  if (!method) {
    const target = resolve(call.callee);
    return isFunction(target) ? target : undefined;
  }
  const instance = ownerOfValue(file, method.receiver);
  const holder = instance ?? ownerNamed(file, method.receiver);
  return holder && findMember(holder, method.name, !instance)?.fn;
}

/** The calls of a function in this file. */
export function callsOf(file: File, fn: FunctionNode): TSESTree.CallExpression[] {
  const { parent } = wrapped(fn);
  const id = fn.type === "FunctionDeclaration" ? fn.id : parent?.type === "VariableDeclarator" ? parent.id : undefined;
  const variable = id?.type === "Identifier" ? variableOf(id) : undefined;
  const [owner, key] = parent ? [ownerOfDefinition(file, parent), definedKey(file, parent)] : [];
  const references = variable ? readsOf(variable) : owner && key !== undefined ? accessesOf(owner, key) : [];
  return references.flatMap((reference) => callOf(reference) ?? []);
}

/** The variable of the parameter that an argument is passed to. */
export function parameterFor(file: File, call: TSESTree.CallExpression, argument: Node): Variable | undefined {
  const fn = calleeOf(file, call);
  const parameter = fn && parametersOf(fn)[call.arguments.findIndex((candidate) => candidate === argument)];
  const pattern = parameter && patternOf(parameter);
  return pattern?.type === "Identifier" ? variableOf(pattern) : undefined;
}

/** The arguments that calls in this file pass to a parameter. */
export function argumentsOf(file: File, parameter: Variable): Node[] {
  const [definition] = parameter.defs;
  if (definition?.type !== "Parameter" || !isFunction(definition.node)) return [];
  const index = parametersOf(definition.node).findIndex((candidate) => patternOf(candidate) === definition.name);
  return callsOf(file, definition.node).flatMap((call) => call.arguments[index] ?? []);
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
      const parameter = parent.callee === node ? undefined : parameterFor(file, parent, node);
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
