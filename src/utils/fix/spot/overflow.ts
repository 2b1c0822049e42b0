import { disagreementOf } from "../../facts/contract/agreement.js";
import { fits32Bits } from "../../facts/range/intervals.js";
import type { ArithmeticFault } from "../../facts/range/overflow.js";
import { rangeOf } from "../../facts/range/range.js";
import { valueEqualityOf } from "../../model/equality/equality.js";
import { ofKind } from "../../model/equality/facts.js";
import { type Expr, numberOf, sidelessShape } from "../../model/graph/expr.js";
import { type Hash, hashCallOf, isOwnCode } from "../../model/hashes/hashes.js";
import { returnedBy } from "../../syntax/nodes.js";
import { MASK } from "../print/chain.js";
import type { Repair } from "../text/edit.js";
import { appendOperator, truncateStep } from "./truncation.js";

export function isProduct({ expr }: ArithmeticFault): boolean {
  return expr.kind === "binary" && expr.op === "*";
}

/** Truncates the author's own step, and leaves the rest of the hash as it is. */
export function truncateInPlace(hash: Hash, fault: ArithmeticFault): Repair | undefined {
  const { file, fn, result } = hash;
  const repair = fault.kind === "steps" ? undefined : truncateStep(file, fault.expr.node, isProduct(fault));
  const returned = returnedBy(fn);
  if (!repair || !returned || result.kind !== "fold" || !isOwnCode(hash, fault.expr.node) || hash.cache) return repair;
  // The total may never have been negative before, and callers may index by it.
  const unsigned = fits32Bits(rangeOf(file, result)) ? [] : appendOperator(file, returned, MASK);
  return {
    edits: [...repair.edits, ...unsigned],
    isSafe: result.step === fault.expr && chainsComparedItems(hash, fault.expr),
  };
}

/**
 * Whether a step is `k * h + hash(item)` for the very item that equals compares on that pass.
 * Truncating it then gives the chain, even where the rest of equals is out of sight.
 */
function chainsComparedItems({ file, type }: Hash, step: Expr): boolean {
  const equality = valueEqualityOf(type);
  if (!type || !equality || disagreementOf(type) || step.kind !== "binary" || step.op !== "+") return false;
  const isScaledTotal = (side: Expr): boolean =>
    side.kind === "binary" &&
    side.op === "*" &&
    side.children.some((factor) => (numberOf(factor) ?? Infinity) < 2 ** 21);
  const [item, another] = hashCallOf(file, isScaledTotal(step.left) ? step.right : step.left)?.args ?? [];
  const isCompared = ofKind(equality.atoms, "same").some(({ subject }) => sidelessShape(subject) === item?.shape);
  return step.children.some(isScaledTotal) && !another && isCompared;
}
