import type { Node } from "../../syntax/nodes.js";
import { type Expr, SIGNALS } from "../graph/expr.js";
import type { Run } from "./run.js";

// A statement lowers to its outcome: a tree of choices whose leaves are returned values or signals.

export function falls(outcome: Expr): boolean {
  return outcome.kind === "signal" && outcome.signal === "fall";
}

function mapLeaves(
  run: Run,
  outcome: Expr,
  signals: number,
  replace: (leaf: Expr) => Expr,
  others: (leaf: Expr) => Expr,
): Expr {
  const done = new Map<Expr, Expr>();
  const visit = (expr: Expr): Expr => {
    if (!(expr.signals & signals)) return others(expr);
    let result = done.get(expr);
    if (result) return result;
    if (expr.kind === "choice")
      result = run.graph.choice(expr.test, visit(expr.then), visit(expr.otherwise), expr.node);
    else if (expr.kind === "search")
      result = run.graph.add({ kind: "search", loop: expr.loop, body: expr.body, after: visit(expr.after) }, expr.node);
    else result = replace(expr);
    done.set(expr, result);
    return result;
  };
  return visit(outcome);
}

/** Puts `replacement` wherever the outcome gives one of these signals. */
export function replaceSignals(run: Run, outcome: Expr, signals: number, replacement: Expr): Expr {
  return mapLeaves(
    run,
    outcome,
    signals,
    () => replacement,
    (leaf) => leaf,
  );
}

/** Runs `rest` on those paths through an outcome that fall through. */
export function andThen(run: Run, outcome: Expr, rest: () => Expr): Expr {
  if (falls(outcome)) return rest();
  if (!(outcome.signals & SIGNALS.fall)) return outcome;
  const { graph } = run;
  const { node } = outcome;
  const reached = mapLeaves(
    run,
    outcome,
    SIGNALS.fall,
    () => graph.constant(true, node),
    () => graph.constant(false, node),
  );
  let tail = outcome;
  run.fork(
    reached,
    () => (tail = rest()),
    () => graph.signal("fall", node),
    node,
  );
  return replaceSignals(run, outcome, SIGNALS.fall, tail);
}

/** Runs steps one after another, from `start`, for as long as they fall through. */
export function inSequence(run: Run, steps: readonly (() => Expr)[], node: Node, start = 0): Expr {
  for (const [offset, step] of steps.slice(start).entries()) {
    const outcome = step();
    if (!falls(outcome)) return andThen(run, outcome, () => inSequence(run, steps, node, start + offset + 1));
  }
  return run.graph.signal("fall", node);
}
