import type { File } from "../model/file.js";
import { pathOf } from "../model/imports.js";
import { lineageOf } from "../model/inheritance.js";
import { ownerNamed } from "../model/owners.js";
import {
  accessOn,
  callOf,
  enclosingFunction,
  methodCall,
  unwrap,
  wrapped,
  type FunctionNode,
  type Node,
} from "../syntax/nodes.js";
import { descendants } from "../syntax/search.js";
import { definitionOf, readsOf, variableOf } from "../syntax/variables.js";
import { calleeOf } from "./flow.js";

/** How many locals and functions a value is followed back through. */
const MAX_STEPS = 4;

/** The expression that makes this value, if it is a new object that no collection can have been given. */
export function freshSource(file: File, start: Node, steps = 0): Node | undefined {
  const node = unwrap(start);
  if (steps > MAX_STEPS) return undefined;
  switch (node.type) {
    case "ObjectExpression":
    case "ArrayExpression":
    case "ArrowFunctionExpression":
    case "FunctionExpression":
      return node;
    case "NewExpression":
      return mayBeShared(file, node.callee) ? undefined : node;
    case "Identifier": {
      const variable = variableOf(file.source, node);
      const definition = variable && definitionOf(variable);
      const isKept =
        !definition ||
        definition.type === "FunctionDeclaration" ||
        definition.parent?.parent?.parent?.type.startsWith("Export");
      return !isKept && readsOf(variable).every((read) => read === node || isOnlyLookedAt(read))
        ? freshSource(file, definition, steps + 1)
        : undefined;
    }
    case "CallExpression": {
      if (pathOf(file, node.callee) === "Object.freeze")
        return node.arguments[0] && freshSource(file, node.arguments[0], steps + 1);
      const fn = calleeOf(file, node);
      const results = fn && !fn.async && !fn.generator ? resultsOf(file, fn) : [];
      const sources = results.map((result) => freshSource(file, result, steps + 1));
      return sources.every((source) => source && enclosingFunction(source) === fn) ? sources[0] : undefined;
    }
    default:
      return undefined;
  }
}

function resultsOf(file: File, fn: FunctionNode): Node[] {
  if (fn.body.type !== "BlockStatement") return [fn.body];
  return descendants(file.source, fn.body).flatMap((node) =>
    node.type === "ReturnStatement" && enclosingFunction(node) === fn ? [node.argument ?? node] : [],
  );
}

/** A constructor can return an object that it made before, or put the new one in a collection itself. */
function mayBeShared(file: File, callee: Node): boolean {
  const owner = ownerNamed(file, callee);
  return (owner ? lineageOf(owner) : []).some(({ constructorFn }) => {
    const nodes = constructorFn ? descendants(file.source, constructorFn.body) : [];
    const isStored = (node: Node): boolean =>
      node.type === "ThisExpression" && !accessOn(node) && methodCall(node.parent)?.name !== "freeze";
    return nodes.some(
      (node) =>
        isStored(node) ||
        (node.type === "ReturnStatement" && node.argument !== null && enclosingFunction(node) === constructorFn),
    );
  });
}

/** A read of a property, or a search for it. */
function isOnlyLookedAt(read: Node): boolean {
  const access = accessOn(read);
  if (access) return callOf(access) === undefined;
  const { parent } = wrapped(read);
  return parent !== undefined && /^(?:has|get|delete)$/.test(methodCall(parent)?.name ?? "");
}
