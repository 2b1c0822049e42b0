import type { File } from "../../file.js";
import { memo, uniqueBy } from "../../memo.js";
import { holdsHash } from "../../syntax/names.js";
import {
  accessOn,
  callOf,
  closest,
  contains,
  enclosingFunction,
  type FunctionNode,
  isLoop,
  loopBodyOf,
  methodCall,
  type Node,
  wrapped,
} from "../../syntax/nodes.js";
import { nodesAround } from "../../syntax/search.js";
import { readsOf, type Variable, variableOf } from "../../syntax/variables.js";
import { nodesOf, numberOf, type Of } from "../graph/expr.js";
import { totalAfter, valueAt } from "../lower/entry.js";
import { definitionOfFunction } from "../owners/named-functions.js";
import { computesNumber } from "./free-hashes.js";
import { isCharacterCode } from "./hash-calls.js";
import { type Hash, hashesIn } from "./hashes.js";
import { helpersOf, isPartOfMember } from "./own-code.js";
import { carriersOf, indexesTable, isUsedAsHash, reachedFrom, returnerOf } from "./uses.js";

// A total over character codes or other hashes is a hash wherever it stands, if it is used as one.

const INGREDIENT = /\.(?:charCodeAt|codePointAt|hashCode)\(/g;

/** A running total: the loop or `reduce` that makes it, and the variable that a loop keeps it in. */
interface Total {
  readonly loop: Node;
  readonly variable: Variable | undefined;
  readonly step?: Node;
}

/** The totals that are hashes, in functions that are not. */
export const inlineHashesIn = memo((file: File): readonly Hash[] => {
  const totals = nodesAround(file.source, INGREDIENT)
    .filter((node) => /^(?:charCodeAt|codePointAt|hashCode)$/.test(methodCall(node)?.name ?? ""))
    .flatMap((call) => reachedFrom([call], carriersOf).flatMap((value) => totalFedBy(value) ?? []));
  return uniqueBy(totals, ({ loop, variable }) => variable ?? loop).flatMap((total) => inlineHash(file, total) ?? []);
});

function totalFedBy(value: Node): Total | undefined {
  const { parent } = wrapped(value);
  const caller = returnerOf(value)?.parent;
  // The codes may be listed first, as in `letters.map(code).reduce(add)`.
  const next = caller && accessOn(caller);
  const reducer = [caller, next && callOf(next)].find((call) => call && methodCall(call)?.name === "reduce");
  if (reducer) return { loop: reducer, variable: undefined };
  if (parent?.type !== "AssignmentExpression" || parent.left.type !== "Identifier") return undefined;
  const variable = variableOf(parent.left);
  const loop = closest(parent, (node) => isLoop(node) || loopBodyOf(node) !== undefined);
  const feedsItself =
    parent.operator !== "=" || (variable && readsOf(variable).some((read) => contains(parent.right, read)));
  return variable && loop && feedsItself ? { loop, variable, step: parent.right } : undefined;
}

const codeOfHashes = memo(
  (file: File): ReadonlySet<FunctionNode> =>
    new Set(hashesIn(file).flatMap((hash) => [hash.fn, ...helpersOf(hash).filter(isPartOfMember)])),
);

function inlineHash(file: File, { loop, variable, step }: Total): Hash | undefined {
  const fn = enclosingFunction(loop);
  const results = variable ? readsOf(variable).filter(({ range }) => range[0] >= loop.range[1]) : [loop];
  const isNamed = holdsHash(variable?.name ?? "");
  // Each step may already keep the total within a table.
  const reduced = results.length > 0 && step?.type === "BinaryExpression" && step.operator === "%" ? [step.left] : [];
  if (!fn || !(isNamed || reduced.some(indexesTable) || isUsedAsHash(file, results)) || codeOfHashes(file).has(fn))
    return undefined;
  const result = variable ? totalAfter(file, loop, variable) : valueAt(file, loop);
  if (result?.kind !== "fold" || !computesNumber(file, result) || (!isNamed && parsesNumber(result))) return undefined;
  const { name = "", nameNode = loop } = definitionOfFunction(file, fn) ?? {};
  return { file, name, nameNode, fn, type: undefined, result, events: [], cache: undefined, isFragment: true };
}

/** Digits lose the code of their first character, and their base is even. Hashes multiply by an odd number. */
function parsesNumber({ step, carried }: Of<"fold">): boolean {
  const operations = nodesOf([step], ({ children }) => children).filter((expr) => expr.kind === "binary");
  const scalings = operations.filter(({ children }) => children.includes(carried));
  const [only, another] = scalings;
  const hasEvenBase =
    only !== undefined &&
    !another &&
    (only.op === "<<" || (only.op === "*" && only.children.some((factor) => (numberOf(factor) ?? 1) % 2 === 0)));
  return hasEvenBase || operations.some(({ op, left }) => op === "-" && isCharacterCode(left));
}

const helpersOfHashes = memo((file: File): ReadonlySet<FunctionNode> => new Set(hashesIn(file).flatMap(helpersOf)));

/** The inline hashes that no other hash of the file calls, and so shows the faults of. */
export function loneInlineHashesIn(file: File): Hash[] {
  return inlineHashesIn(file).filter(({ fn }) => !helpersOfHashes(file).has(fn));
}
