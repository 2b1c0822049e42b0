import { type Expr, nodesOf, numberOf, type Of } from "../../model/graph/expr.js";
import { isChain, outermost } from "../../model/graph/inputs.js";
import { NO_VALUE } from "../../model/graph/operators.js";
import { hashCallOf } from "../../model/hashes/hash-calls.js";
import type { Hash } from "../../model/hashes/hashes.js";
import { typeOf } from "../../model/lower/expr-types.js";
import { longestOf } from "../range/field-bounds.js";
import { rangeOf } from "../range/range.js";
import { combinerOver } from "./combiner.js";
import type { Degeneracy } from "./degeneracy.js";

// Steps that wear away what the total already holds.

/** More than a 32-bit total can hold, even at one bit an item. */
const LONG = 40;

/** A loop after which the items at one end of a long list make no difference. */
export function shiftedOut(hash: Hash, flow: readonly Expr[]): Degeneracy | undefined {
  const fold = flow.find((expr) => expr.kind === "fold" && doubles(expr));
  const list = fold?.kind === "fold" && !fold.loop.partial ? fold.loop.source : undefined;
  if (fold?.kind !== "fold" || !list || typeOf(hash.file, list).isTuple || longestOf(list) !== undefined)
    return undefined;
  // A rolling hash looks its items up in a table, and forgets on purpose.
  if (nodesOf([fold.step]).some((expr) => expr.kind === "index" && expr.object.sides === 0)) return undefined;
  const combiner = combinerOver(hash, LONG);
  const item = combiner.terms.find(({ input }) => input.levels >> fold.loop.level === 1);
  const hashWith = (position: number, value: number): unknown =>
    combiner.run((term, pass) => (term === item && pass === position ? value : 3));
  const usual = hashWith(0, 3);
  const counts = (position: number): boolean => [2, 100].some((value) => hashWith(position, value) !== usual);
  if (!item || usual === NO_VALUE || counts(0) === counts(LONG - 1)) return undefined;
  const count = Array.from({ length: LONG }, (_, position) => position).filter(counts).length;
  const isFirstLost = !counts(fold.loop.reversed ? LONG - 1 : 0);
  return isFirstLost && count <= 32 ? { kind: "shiftedOut", at: fold.step, inputs: [item.input], count } : undefined;
}

function doubles({ step, carried }: Of<"fold">): boolean {
  return nodesOf([step], ({ children }) => children).some(
    (expr) =>
      expr.kind === "binary" &&
      expr.children.includes(carried) &&
      (expr.op === "<<" ||
        (/^(?:\*|imul)$/.test(expr.op) && expr.children.some((factor) => (numberOf(factor) ?? 1) % 2 === 0))),
  );
}

/** `31 * h | c`. Beside a power of two, `|` packs bits instead. */
export function saturated({ file }: Hash, flow: readonly Expr[]): Degeneracy | undefined {
  const isScaled = (expr: Expr): boolean =>
    expr.kind === "binary" &&
    /^(?:\*|imul)$/.test(expr.op) &&
    expr.children.some((factor) => (numberOf(factor) ?? 0) % 2 === 1 && numberOf(factor) !== 1) &&
    expr.children.some(
      (factor) => factor.kind === "carried" || hashCallOf(file, factor) !== undefined || factor.kind === "binary",
    );
  const at = flow.find(
    (expr) =>
      expr.kind === "binary" &&
      expr.op === "|" &&
      isScaled(expr.left) &&
      expr.right.sides !== 0 &&
      rangeOf(file, expr.right).max > 1,
  );
  return at && { kind: "saturated", at, inputs: outermost(at, (expr) => isChain(file, expr)) };
}
