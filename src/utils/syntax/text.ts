import { methodCall, type Node } from "./nodes.js";

/** The leaves of `a + b + c`. */
export function addends(node: Node): Node[] {
  const leaves: Node[] = [];
  let rest = node;
  for (; rest.type === "BinaryExpression" && rest.operator === "+"; rest = rest.left) leaves.push(rest.right);
  return [rest, ...leaves.reverse()];
}

/** The text and the expressions that a template or a concatenation is made of. */
export function writtenPieces(node: Node): (Node | string)[] {
  if (node.type === "Literal" && typeof node.value === "string") return [node.value];
  if (node.type === "TemplateLiteral")
    return node.quasis.flatMap((quasi, index) => [
      quasi.value.cooked ?? "",
      ...node.expressions.slice(index, index + 1),
    ]);
  const call = methodCall(node);
  if (node.type === "CallExpression" && call?.name === "concat")
    return [call.receiver, ...node.arguments].flatMap(writtenPieces);
  const leaves = addends(node);
  return leaves.length > 1
    ? leaves.flatMap((leaf) => (leaf.type === "BinaryExpression" ? [leaf] : writtenPieces(leaf)))
    : [node];
}
