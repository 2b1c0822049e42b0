import type { File } from "../../file.js";
import { once } from "../../memo.js";
import { saysEquality } from "../../syntax/names.js";
import {
  annotationOf,
  type FunctionNode,
  isFunction,
  type Node,
  parametersOf,
  requiredParameters,
} from "../../syntax/nodes.js";
import { nodesAround } from "../../syntax/search.js";
import { codeOf } from "../../syntax/source.js";
import { definedKey, takesOneValue, valueTypesIn } from "../owners/value-types.js";
import { lowerFree, type Relation, relationOf } from "./relations.js";

/** A static or free function that compares two values of one kind, such as `equals(a, b)` or `pointsEqual(a, b)`. */
export interface EqualityFunction extends Relation {
  readonly name: string;
  readonly nameNode: Node;
}

/** A name with "equal" in it where it is defined, and not where it is called as a method. */
const DEFINITION = /[eE]qual(?:\w*\s*=(?!=)|(?<!\.\w{0,40})\w*\s*[(<:])/g;

export function mayDefineEquality({ source }: File): boolean {
  return source.text.search(DEFINITION) >= 0;
}

export function equalityFunctionsIn(file: File): EqualityFunction[] {
  const members = once(
    () => new Set(valueTypesIn(file).flatMap((type) => (takesOneValue(type) ? [type.equals?.fn] : []))),
  );
  return nodesAround(file.source, DEFINITION).flatMap((node) => {
    const [nameNode, fn] = definitionAt(node);
    if (!nameNode || !isFunction(fn) || !takesTwoAlike(fn) || members().has(fn)) return [];
    const name = nameNode.type === "Identifier" ? nameNode.name : (definedKey(file, node) ?? "");
    const lowering = /equal/i.test(name) && saysEquality(name) ? lowerFree(file, fn) : undefined;
    const relation = lowering && relationOf(lowering);
    return relation ? [{ ...relation, name, nameNode }] : [];
  });
}

function definitionAt(node: Node): [name?: Node | null, value?: Node | null] {
  switch (node.type) {
    case "FunctionDeclaration":
      return [node.id, node];
    case "VariableDeclarator":
      return [node.id, node.init];
    case "MethodDefinition":
    case "PropertyDefinition":
    case "Property":
      return node.computed ? [] : [node.key, node.value];
    case "AssignmentExpression":
      return [node.left, node.right];
    default:
      return [];
  }
}

function takesTwoAlike(fn: FunctionNode): boolean {
  const [first, second] = parametersOf(fn).map((parameter) => {
    const annotation = annotationOf(parameter);
    return annotation && codeOf(annotation);
  });
  return requiredParameters(fn) === 2 && first === second;
}
