import { saysHash } from "../../syntax/names.js";
import type { FunctionNode, Node } from "../../syntax/nodes.js";
import { type Expr, isNullish, outcomesOf } from "../graph/expr.js";
import { NotFollowed } from "../graph/limits.js";
import { handOver, isStatement } from "./calls.js";
import type { Run } from "./run.js";

// `hash(hasher)` returns nothing. What it writes to its argument, in order, is its result.

/** Starts the path of one write, whose arguments are the earlier writes and the new values. */
const WRITE = "hasher.hash";

/** Notes a call of one of the hasher's methods, or a call that is handed the hasher to write to. */
export function writeToHasher(run: Run, name: string, parts: readonly Expr[], node: Node): Expr | undefined {
  const { hasher, graph } = run;
  if (!hasher || !parts.includes(hasher.value)) return undefined;
  if (parts[0] !== hasher.value && !saysHash(name) && !isStatement(node)) return undefined;
  const values = handOver(
    run,
    parts.filter((part) => part !== hasher.value),
    node,
  );
  // The rest of `writeStringIgnoringCase` says what is done to the value.
  const callee = WRITE + name.replace(/^[a-z]+/, "");
  run.set(hasher.written, graph.call(callee, [run.get(hasher.written), ...values], node));
  return hasher.value;
}

/** Runs a body that takes a hasher, and gives what it wrote. Throws if the argument turns out to be something else. */
export function writtenBy(run: Run, fn: FunctionNode, body: (hasher: Expr) => Expr): Expr {
  const { graph } = run;
  const value = graph.unknown([], fn);
  const written = run.newCell(graph.constant(0, fn));
  run.hasher = { value, written };
  const returnsNothing = outcomesOf(body(value)).every((outcome) => outcome === value || isNullish(outcome));
  const result = run.get(written);
  const isEmpty = fn.body.type === "BlockStatement" && fn.body.body.length === 0;
  if (!returnsNothing || !(result.sides !== 0 || isEmpty)) throw new NotFollowed();
  return result;
}
