import { TYPED_ARRAY } from "../../libraries/builtins.js";
import type { Expr } from "../graph/expr.js";
import type { Run } from "./run.js";

// A float's bits are read by writing it to a shared buffer and reading that back through another view.
// Which views share memory is not tracked: a read of any buffer depends on the last value written to one.

function isBuffer(object: Expr): boolean {
  const target = object.kind === "outer" && object.value?.kind === "new" ? object.value.target : undefined;
  return target?.kind === "external" && (target.path === "DataView" || TYPED_ARRAY.test(target.path));
}

/** Notes a write, and says whether it was to a buffer. */
export function writeScratch(run: Run, object: Expr, value: Expr): boolean {
  if (!isBuffer(object)) return false;
  run.scratch ??= { initial: run.graph.constant(undefined, value.node), born: 0 };
  run.set(run.scratch, value);
  return true;
}

export function readScratch(run: Run, object: Expr, read: Expr): Expr {
  const written = run.scratch && isBuffer(object) ? run.get(run.scratch) : undefined;
  return written?.sides ? run.graph.call("bits of", [read, written], read.node) : read;
}
