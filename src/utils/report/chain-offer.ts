import type { RewriteOptions } from "../fix/rewrite.js";
import type { Hash } from "../model/hashes/hashes.js";
import type { Remedy } from "./findings.js";
import { chainRemedy } from "./hash-findings.js";

/** The generated chain, for a hash that is a whole function which returns its result. */
export function chainOffer(hash: Hash, options: RewriteOptions): Remedy<"useChain">[] {
  return hash.isFragment || hash.takesHasher ? [] : [chainRemedy(hash, options)];
}
