import { isHashKey } from "../file.js";
import { rewriteHash, type RewriteOptions } from "../fix/rewrite.js";
import type { Expr } from "../model/graph/expr.js";
import { type Hash, isOwnCode, locate } from "../model/hashes/hashes.js";
import type { Finding, Remedy } from "./findings.js";

// What the rules about a hash's own code have in common.

/** Names something about one hash, as a cause that more than one rule may report. */
export function aspectOf(
  { file, fn, result, type }: Hash,
  aspect: "mixing" | "result" | `field ${string}` | "agreement",
): string {
  // A member that only calls another protocol's member shares its faults.
  const computer =
    result.via && isHashKey(file, result.via.name) && result.via.receiver?.kind === "input" ? result.via.fn : fn;
  return `${type?.owner.node.range[0]} ${computer.range[0]} ${aspect}`;
}

/** Places a finding. A fault in a helper is reported at the call, unless the helper is reported itself. */
export function faultAt(
  hash: Hash,
  at: Pick<Expr, "node" | "anchor">,
  kind: string,
): Pick<Finding<never>, "node" | "causes" | "isBorrowed"> {
  return { node: locate(hash, at), causes: [faultId(at, kind)], isBorrowed: !isOwnCode(hash, at.node) };
}

export function faultId({ node }: Pick<Expr, "node">, kind: string): string {
  return `${node.range.join()} ${kind}`;
}

export function chainRemedy(hash: Hash, options?: RewriteOptions): Remedy<"useChain"> {
  return { messageId: "useChain", repair: rewriteHash(hash, options) };
}
