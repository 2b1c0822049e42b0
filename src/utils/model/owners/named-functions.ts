import type { File } from "../../file.js";
import { type FunctionNode, isFunction, type Node, wrapped } from "../../syntax/nodes.js";
import { definedKey } from "./value-types.js";

export interface NamedFunction {
  readonly name: string;
  readonly nameNode: Node;
  readonly fn: FunctionNode;
}

/** The function that a node defines, with its name. */
export function namedFunction(file: File, node: Node): NamedFunction | undefined {
  const named = (fn: Node | null, nameNode: Node | null, name: string | undefined): NamedFunction | undefined =>
    isFunction(fn) && nameNode && name !== undefined ? { fn, nameNode, name } : undefined;
  switch (node.type) {
    case "FunctionDeclaration":
      return named(node, node.id, node.id?.name);
    case "VariableDeclarator":
      return node.id.type === "Identifier" ? named(node.init, node.id, node.id.name) : undefined;
    case "MethodDefinition":
    case "PropertyDefinition":
    case "Property":
      return node.computed || !isFunction(node.value) ? undefined : named(node.value, node.key, definedKey(file, node));
    case "AssignmentExpression":
      return isFunction(node.right) ? named(node.right, node.left, definedKey(file, node)) : undefined;
    default:
      return undefined;
  }
}

/** The name that a function is defined under. */
export function definitionOfFunction(file: File, fn: FunctionNode): NamedFunction | undefined {
  return namedFunction(file, fn.type === "FunctionDeclaration" ? fn : (wrapped(fn).parent ?? fn));
}
