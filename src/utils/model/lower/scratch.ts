import { TYPED_ARRAY } from "../../libraries/builtins.js";
import { ensure } from "../../memo.js";
import type { Node } from "../../syntax/nodes.js";
import type { Expr, Of } from "../graph/expr.js";
import { fixedItems } from "../graph/idioms.js";
import { findField } from "../owners/inheritance.js";
import type { Run } from "./run.js";
import { lowerElsewhere } from "./variables.js";

// A float's bits are read by writing it to a buffer and reading that back through another view.
// Which views share memory is not tracked: a read of any buffer depends on every value that one holds.

/** The class of a typed array, a `DataView` or a `Buffer` that was made in sight. */
function bufferClassOf(run: Run, object: Expr): string | undefined {
  const made = object.kind === "outer" ? object.value : (staticValue(run, object) ?? unchanged(run, object));
  if (made?.kind === "call") return made.callee.startsWith("Buffer.alloc") ? "Buffer" : undefined;
  const path = made?.kind === "new" && made.target.kind === "external" ? made.target.path : "";
  return path === "DataView" || TYPED_ARRAY.test(path) ? path : undefined;
}

function staticValue(run: Run, object: Expr): Expr | undefined {
  if (object.kind !== "read" || object.object.kind !== "holder") return undefined;
  const initializer = findField(object.object.owner, object.name, object.object.isStatic)?.initializer;
  return initializer?.type === "NewExpression" ? lowerElsewhere(run, initializer) : undefined;
}

function unchanged(run: Run, object: Expr): Expr {
  return run.objects.get(object)?.initial ?? object;
}

function store(run: Run, buffer: Expr, index: Expr, value: Expr, isFloat: boolean): void {
  const { graph } = run;
  const { node } = value;
  const slot = ensure(run.scratch, `${unchanged(run, buffer).shape} ${index.shape}`, () => ({
    initial: graph.constant(undefined, node),
    born: 0,
  }));
  const stored = isFloat ? value : graph.binary("|", value, graph.constant(0, node), node);
  // An index that moves leaves the earlier values where they are.
  run.set(slot, index.levels === 0 ? stored : graph.add({ kind: "array", items: [run.get(slot), stored] }, node));
}

/** Notes `object[index] = value`, if that is a buffer. */
export function writeScratch(run: Run, object: Expr, index: Expr, value: Expr): void {
  const name = bufferClassOf(run, object);
  if (name !== undefined) store(run, object, index, value, name.startsWith("Float"));
}

/** Notes the items of `new Float64Array([x])`. */
export function fillScratch(run: Run, made: Of<"new">): void {
  const items = made.args[0] && fixedItems(made.args[0]);
  if (!items || !bufferClassOf(run, made)?.startsWith("Float")) return;
  for (const [index, item] of items.entries()) store(run, made, run.graph.constant(index, item.node), item, true);
}

export function readScratch(run: Run, object: Expr, read: Expr): Expr {
  if (run.scratch.size === 0 || bufferClassOf(run, object) === undefined) return read;
  return [...run.scratch.values()]
    .map((slot) => run.get(slot))
    .filter(({ sides, kind }) => sides !== 0 || kind === "carried")
    .reduce((bits, written) => run.graph.call("bits of", [bits, written], read.node), read);
}

/** `view.setFloat64(0, x)` and `view.getInt32(0)`, or a `Buffer`'s `writeDoubleBE(x)` and `readInt32BE(0)`. */
export function accessScratch(
  run: Run,
  object: Expr,
  name: string,
  args: readonly Expr[],
  node: Node,
): Expr | undefined {
  const verb = /^(?:set|get|write|read)(?=Float|Double|U?Int|Uint|Big)/.exec(name)?.[0];
  if (verb === undefined || bufferClassOf(run, object) === undefined) return undefined;
  const { graph } = run;
  if (verb === "get" || verb === "read") {
    // A local view stands for itself: what was put into it is in the slots.
    const view = run.scratch.size > 0 && verb === "get" ? unchanged(run, object) : object;
    return readScratch(run, object, graph.add({ kind: "method", object: view, name, args, optional: false }, node));
  }
  const [index = graph.constant(0, node), value] = verb === "set" ? args : [args[1], args[0]];
  if (value) store(run, object, index, value, /Float|Double/.test(name));
  return undefined;
}
