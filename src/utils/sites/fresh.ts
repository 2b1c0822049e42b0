import type { File } from "../file.js";
import { ARRAY_MAKERS } from "../libraries/builtins.js";
import { memo } from "../memo.js";
import { typeOfNode } from "../model/lower/expr-types.js";
import { pathOf } from "../model/modules/paths.js";
import { lineageOf } from "../model/owners/inheritance.js";
import { ownerNamed } from "../model/owners/owners.js";
import {
  accessOn,
  callOf,
  closest,
  contains,
  enclosingFunction,
  isFunction,
  isLoop,
  methodCall,
  type Node,
  unwrap,
  wrapped,
} from "../syntax/nodes.js";
import { descendants, resultsOf } from "../syntax/search.js";
import { definitionOf, isReassigned, readsOf, resolve, type Variable, variableOf } from "../syntax/variables.js";
import { canFollow } from "./control-flow.js";
import { argumentsOf, localCalleeOf } from "./functions.js";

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
      const source = isKept ? undefined : freshSource(file, definition, steps + 1);
      return source && variable && isFirstUse(variable, node) ? source : undefined;
    }
    case "CallExpression": {
      if (pathOf(file, node.callee) === "Object.freeze")
        return node.arguments[0] && freshSource(file, node.arguments[0], steps + 1);
      if (/^(?:Buffer|Array|\w+Array)\.(?:from|of|alloc|concat)$/.test(pathOf(file, node.callee) ?? "")) return node;
      const method = methodCall(node);
      if (method && /^(?:sort|reverse)$/.test(method.name)) return freshSource(file, method.receiver, steps + 1);
      if (method && ARRAY_MAKERS.has(method.name) && typeOfNode(file, node).kind === "array") return node;
      if (method?.name === "split" && node.arguments[0]?.type === "Literal") return node;
      const fn = localCalleeOf(file, node);
      const results = fn && !fn.async && !fn.generator ? resultsOf(fn) : [];
      const sources = results.map((result) => freshSource(file, result, steps + 1));
      return sources.every((source) => source && enclosingFunction(source) === fn) ? sources[0] : undefined;
    }
    default:
      return undefined;
  }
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

/** Whether nothing that could store a variable's value can run before this use of it. */
function isFirstUse(variable: Variable, use: Node): boolean {
  const { scope, identifiers } = variable;
  const fn = enclosingFunction(use);
  // A use in an inner function may run at any time, and one in an inner loop runs again.
  const repeats = closest(use, (node) => isLoop(node) || isFunction(node) || node === scope.block) !== scope.block;
  return handingsOf(variable).every(
    (read) => read === use || (!repeats && enclosingFunction(read) === fn && !canFollow(read, use, [], identifiers)),
  );
}

/** The reads that hand a variable's value to other code. */
const handingsOf = memo((variable: Variable) => readsOf(variable).filter((read) => !isOnlyLookedAt(read)));

/** What makes the first item of a list, if every item is made along with the list. */
export function freshItem(file: File, start: Node, steps = 0): Node | undefined {
  const list = unwrap(start);
  if (steps > MAX_STEPS) return undefined;
  if (list.type === "Identifier") {
    const variable = variableOf(list);
    const definition = variable && definitionOf(variable);
    return definition && isFirstUse(variable, list) ? freshItem(file, definition, steps + 1) : undefined;
  }
  const method = methodCall(list);
  if (method && /^(?:filter|slice|sort|toSorted|reverse)$/.test(method.name))
    return freshItem(file, method.receiver, steps + 1);
  const callback =
    list.type === "CallExpression" && method?.name === "map" && list.arguments[0]
      ? resolve(list.arguments[0])
      : undefined;
  const maker = isFunction(callback) && !callback.async && !callback.generator ? callback : undefined;
  const items = maker ? resultsOf(maker) : list.type === "ArrayExpression" ? list.elements : [];
  const sources = items.map((item) => {
    const source = item && freshSource(file, item);
    // A variable from outside the callback is one object on every pass.
    return source && contains(maker ?? list, resolve(item)) ? source : undefined;
  });
  return sources.every((source) => source) ? sources[0] : undefined;
}

/** The fresh arguments that callers pass to a parameter which is searched for before anything else happens to it. */
export function freshArguments(file: File, key: Node): Node[] {
  const id = unwrap(key);
  const variable = id.type === "Identifier" ? variableOf(id) : undefined;
  if (variable?.defs[0]?.type !== "Parameter" || isReassigned(variable)) return [];
  const fresh = argumentsOf(file, variable).filter((argument) => freshSource(file, argument));
  return fresh.length > 0 && isFirstUse(variable, id) ? fresh : [];
}

/** A read of a property, or a search for it. */
function isOnlyLookedAt(read: Node): boolean {
  const access = accessOn(read);
  if (access) return callOf(access) === undefined;
  const { parent } = wrapped(read);
  return parent !== undefined && /^(?:has|get|delete)$/.test(methodCall(parent)?.name ?? "");
}
