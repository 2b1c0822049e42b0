import type { File } from "../file.js";
import { enclosingFunction, methodCall, type Node, wrapped } from "../syntax/nodes.js";
import { variableOf } from "../syntax/variables.js";
import { callsOf, localCalleeOf, parameterFor } from "./functions.js";

/** How many places one value is followed to. */
export const MAX_DESTINATIONS = 200;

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
      if (parent.callee === node) return [];
      // Of other files' functions, only an inherited method is followed.
      const isOwn = methodCall(parent)?.receiver.type === "ThisExpression";
      const parameter = isOwn || localCalleeOf(file, parent) ? parameterFor(file, parent, node) : undefined;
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
