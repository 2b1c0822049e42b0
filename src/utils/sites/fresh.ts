import type { File } from "../file.js";
import { ARRAY_MAKERS } from "../libraries/builtins.js";
import { typeOfNode } from "../model/lower/expr-types.js";
import { pathOf } from "../model/modules/paths.js";
import { lineageOf } from "../model/owners/inheritance.js";
import { ownerNamed } from "../model/owners/owners.js";
import {
  accessOn,
  callOf,
  closest,
  enclosingFunction,
  type FunctionNode,
  isFunction,
  isLoop,
  methodCall,
  type Node,
  unwrap,
  wrapped,
} from "../syntax/nodes.js";
import { descendants } from "../syntax/search.js";
import { definitionOf, isReassigned, readsOf, type Variable, variableOf } from "../syntax/variables.js";
import { argumentsOf, calleeOf } from "./flow.js";

/** How many locals and functions a value is followed back through. */
const MAX_STEPS = 4;

/** The expression that makes this value, if it is a new object that no collection can have been given. */
export function freshSource(file: File, start: Node, steps = 0): Node | undefined {
  const node = unwrap(start);
  if (steps > MAX_STEPS) return undefined;
  switch (node.type) {
    case "ObjectExpression":
    case "ArrayExpression":
    case "RestElement":
    case "ArrowFunctionExpression":
    case "FunctionExpression":
      return node;
    case "NewExpression":
      return mayBeShared(file, node.callee) ? undefined : node;
    case "Identifier": {
      const variable = variableOf(node);
      const rest = variable?.identifiers[0]?.parent;
      // Each call gathers its rest parameter into a new array.
      const isRest =
        variable !== undefined && rest?.type === "RestElement" && isFunction(rest.parent) && !isReassigned(variable);
      const definition = isRest ? rest : variable && definitionOf(variable);
      const isKept =
        !variable ||
        !definition ||
        definition.type === "FunctionDeclaration" ||
        (!isRest && definition.parent?.parent?.parent?.type.startsWith("Export"));
      return !isKept &&
        readsOf(variable).every((read) => read === node || isOnlyLookedAt(read) || comesAfter(read, node, variable))
        ? freshSource(file, definition, steps + 1)
        : undefined;
    }
    case "CallExpression": {
      if (pathOf(file, node.callee) === "Object.freeze")
        return node.arguments[0] && freshSource(file, node.arguments[0], steps + 1);
      const method = methodCall(node);
      if (method && /^(?:sort|reverse)$/.test(method.name)) return freshSource(file, method.receiver, steps + 1);
      if (method && ARRAY_MAKERS.has(method.name) && typeOfNode(file, node).kind === "array") return node;
      if (method?.name === "split" && node.arguments[0]?.type === "Literal") return node;
      const fn = calleeOf(file, node);
      const results = fn && !fn.async && !fn.generator ? resultsOf(fn) : [];
      const sources = results.map((result) => freshSource(file, result, steps + 1));
      return sources.every((source) => source && enclosingFunction(source) === fn) ? sources[0] : undefined;
    }
    default:
      return undefined;
  }
}

function resultsOf(fn: FunctionNode): Node[] {
  if (fn.body.type !== "BlockStatement") return [fn.body];
  return descendants(fn.body).flatMap((node) =>
    node.type === "ReturnStatement" && enclosingFunction(node) === fn ? [node.argument ?? node] : [],
  );
}

/** A constructor can return an object that it made before, or put the new one in a collection itself. */
function mayBeShared(file: File, callee: Node): boolean {
  const owner = ownerNamed(file, callee);
  return (owner ? lineageOf(owner) : []).some(({ constructorFn }) => {
    const nodes = constructorFn ? descendants(constructorFn.body) : [];
    const isStored = (node: Node): boolean =>
      node.type === "ThisExpression" && !accessOn(node) && methodCall(node.parent)?.name !== "freeze";
    return nodes.some(
      (node) =>
        isStored(node) ||
        (node.type === "ReturnStatement" && node.argument !== null && enclosingFunction(node) === constructorFn),
    );
  });
}

/** Whether a use can only happen once this one is over, for each value that the variable takes. */
function comesAfter(read: Node, use: Node, { scope }: Variable): boolean {
  const repeats = closest(use, (node) => isLoop(node) || isFunction(node) || node === scope.block) !== scope.block;
  return !repeats && read.range[0] > use.range[1] && enclosingFunction(read) === enclosingFunction(use);
}

/** The fresh arguments that callers pass to a parameter which is searched for before anything else happens to it. */
export function freshArguments(file: File, key: Node): Node[] {
  const id = unwrap(key);
  const variable = id.type === "Identifier" ? variableOf(id) : undefined;
  if (variable?.defs[0]?.type !== "Parameter" || isReassigned(variable)) return [];
  const isFirstUse = readsOf(variable).every(
    (read) => read === id || isOnlyLookedAt(read) || comesAfter(read, id, variable),
  );
  return isFirstUse ? argumentsOf(file, variable).filter((argument) => freshSource(file, argument)) : [];
}

/** A read of a property, or a search for it. */
function isOnlyLookedAt(read: Node): boolean {
  const access = accessOn(read);
  if (access) return callOf(access) === undefined;
  const { parent } = wrapped(read);
  return parent !== undefined && /^(?:has|get|delete)$/.test(methodCall(parent)?.name ?? "");
}
