import type { File } from "../../file.js";
import { comparisonIn } from "../../model/equality/atoms.js";
import { BOTH, type Expr, isNullish, nodesOf, sidelessShape } from "../../model/graph/expr.js";
import { isPath, pathsIn } from "../../model/graph/inputs.js";
import type { Hash } from "../../model/hashes/hashes.js";
import { isOwnCode } from "../../model/hashes/own-code.js";
import { typeOf } from "../../model/lower/expr-types.js";

/** The conditions in a hash's own code. */
export function testsIn(hash: Hash): Expr[] {
  return hash.events.flatMap((event) => (event.kind === "test" && isOwnCode(hash, event.node) ? [event.expr] : []));
}

export interface Guarded {
  /** What the author tests for being missing before using it, by sideless shape. */
  readonly checked: ReadonlySet<number>;
  /** What the author tests in some other way before using it. */
  readonly narrowed: ReadonlySet<number>;
}

/** What the author's tests show may be missing, or of more than one type. */
export function guardedBy(file: File, tests: readonly Expr[]): Guarded {
  const [checked, narrowed] = [new Set<number>(), new Set<number>()];
  for (const expr of tests.flatMap(atomsOf)) {
    const comparison = comparisonIn(file, expr);
    const sides = comparison ? [comparison.left, comparison.right] : [];
    if (sides.some(isNullish) || (!comparison && isPath(expr)))
      for (const side of comparison ? sides : [expr]) checked.add(sidelessShape(side));
    else if (expr.sides !== BOTH)
      for (const path of pathsIn(expr))
        narrowed.add(
          sidelessShape(path.kind === "read" && /^(?:kind|type|_?tag)$/.test(path.name) ? path.object : path),
        );
    // Without types, `a === b ||` before a closer look may be all that handles null.
    else if (
      comparison?.by.kind === "strict" &&
      typeOf(file, comparison.left).kind === "unknown" &&
      tests.some((other) => other !== expr && looksInto(other, comparison.left))
    )
      checked.add(sidelessShape(comparison.left));
  }
  return { checked, narrowed };
}

function looksInto(test: Expr, value: Expr): boolean {
  return (
    test.depth > value.depth + 1 &&
    nodesOf([test]).some((expr) => "object" in expr && expr.object.shape === value.shape)
  );
}

/** The tests that `!`, `&&` and `||` combine. */
function atomsOf(test: Expr): Expr[] {
  const combines = (expr: Expr): boolean => expr.kind === "choice" || (expr.kind === "unary" && expr.op === "!");
  return nodesOf([test], (expr) => (combines(expr) ? expr.children : [])).filter((expr) => !combines(expr));
}
