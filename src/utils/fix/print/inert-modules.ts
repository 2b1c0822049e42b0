import { isFunction, type Node, unwrap } from "../../syntax/nodes.js";

// What a module may hold if a fix is to import it. Anything not listed may throw, have an effect or close a cycle.

/** Whether loading this statement only declares functions, types and literals. */
export function isInert(node: Node): boolean {
  switch (node.type) {
    case "FunctionDeclaration":
    case "TSDeclareFunction":
    case "TSInterfaceDeclaration":
    case "TSTypeAliasDeclaration":
    case "EmptyStatement":
      return true;
    case "ImportDeclaration":
      return node.importKind === "type";
    case "ExportAllDeclaration":
      return node.exportKind === "type";
    case "ExportNamedDeclaration":
      return node.declaration ? isInert(node.declaration) : !node.source || node.exportKind === "type";
    case "ExportDefaultDeclaration":
      return isInert(node.declaration) || isInertValue(node.declaration);
    case "VariableDeclaration":
      return node.declarations.every(({ id, init }) => id.type === "Identifier" && (!init || isInertValue(init)));
    case "ExpressionStatement":
      return isInertValue(node.expression);
    default:
      return false;
  }
}

function isInertValue(value: Node): boolean {
  const node = unwrap(value);
  switch (node.type) {
    case "Literal":
      return true;
    case "UnaryExpression":
      return isInertValue(node.argument);
    case "BinaryExpression":
      return isInertValue(node.left) && isInertValue(node.right);
    case "ArrayExpression":
      return node.elements.every((item) => !item || isInertValue(item));
    case "ObjectExpression":
      return node.properties.every((part) => part.type === "Property" && !part.computed && isInertValue(part.value));
    // The table that `hashIdentity` needs.
    case "NewExpression":
      return node.callee.type === "Identifier" && node.callee.name === "WeakMap" && node.arguments.length === 0;
    default:
      return isFunction(node);
  }
}
