import type { File } from "../../file.js";
import { once } from "../../memo.js";
import { saysEquality } from "../../syntax/names.js";
import { annotationOf, type FunctionNode, type Node, parametersOf, requiredParameters } from "../../syntax/nodes.js";
import { nodesAround } from "../../syntax/search.js";
import { codeOf } from "../../syntax/source.js";
import { namedFunction } from "../owners/named-functions.js";
import { takesOneValue, valueTypesIn } from "../owners/value-types.js";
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
    const named = namedFunction(file, node);
    if (!named || !takesTwoAlike(named.fn) || members().has(named.fn)) return [];
    const { fn, name, nameNode } = named;
    const lowering = /equal/i.test(name) && saysEquality(name) ? lowerFree(file, fn) : undefined;
    const relation = lowering && relationOf(lowering);
    return relation ? [{ ...relation, name, nameNode }] : [];
  });
}

function takesTwoAlike(fn: FunctionNode): boolean {
  const [first, second] = parametersOf(fn).map((parameter) => {
    const annotation = annotationOf(parameter);
    return annotation && codeOf(annotation);
  });
  return requiredParameters(fn) === 2 && first === second;
}
