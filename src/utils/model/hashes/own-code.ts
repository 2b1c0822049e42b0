import { memo } from "../../memo.js";
import {
  contains,
  enclosingFunction,
  type FunctionNode,
  type Node,
  parametersOf,
  wrapped,
} from "../../syntax/nodes.js";
import { type Expr, isSelf } from "../graph/expr.js";
import { fieldOf, isField } from "../graph/inputs.js";
import type { Hash } from "./hashes.js";

/** A method without parameters that a hash member calls is more of that member. */
export function isPartOfMember(fn: FunctionNode): boolean {
  return fn.type !== "FunctionDeclaration" && parametersOf(fn).length === 0;
}

/** Where to underline an expression: itself if it is in the hash, or else the call there that leads to it. */
export function locate(hash: Hash, { node, anchor }: Pick<Expr, "node" | "anchor">): Node {
  return [node, anchor].find((at) => bodiesOf(hash).some((body) => contains(body, at))) ?? hash.nameNode;
}

/** The hash's function, and the one that computes it beforehand. */
function bodiesOf({ fn, cache }: Hash): Node[] {
  return cache?.kind === "eager" ? [fn, enclosingFunction(cache.node) ?? cache.node] : [fn];
}

const ownCode = memo((hash: Hash): Node[] => {
  const helpers = helpersOf(hash).filter(
    (fn) => isPartOfMember(fn) && wrapped(fn).parent?.parent === hash.fn.parent.parent,
  );
  return [...bodiesOf(hash), ...new Set(helpers)];
});

/** Whether a node is in the hash, or in a member without parameters that it calls. */
export function isOwnCode(hash: Hash, node: Node): boolean {
  return ownCode(hash).some((code) => contains(code, node));
}

/** The fields that the hash's code reads, even where their values go nowhere. */
export function touchedFields({ events, cache }: Hash): string[] {
  const reads = events.flatMap((event) =>
    event.kind === "read" && isField(event.expr) && event.expr.children.every(isSelf)
      ? (fieldOf(event.expr) ?? [])
      : [],
  );
  return [...new Set(reads)].filter((name) => name !== cache?.field);
}

/** The functions that a hash calls, and those that they call. */
export function helpersOf({ events }: Hash): FunctionNode[] {
  return events.flatMap((event) => (event.kind === "enter" ? [event.fn] : []));
}
