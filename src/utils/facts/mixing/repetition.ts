import type { File } from "../../file.js";
import { groupBy, uniqueBy } from "../../memo.js";
import { type Expr, nodesOf, untruncated } from "../../model/graph/expr.js";
import { fieldOf, fieldsIn, isField, leaksSelf } from "../../model/graph/inputs.js";
import { hashCallOf } from "../../model/hashes/hash-calls.js";
import type { Hash } from "../../model/hashes/hashes.js";
import { typeOf } from "../../model/lower/expr-types.js";
import { originOf } from "../../model/lower/origins.js";
import type { ValueType } from "../../model/owners/value-types.js";
import { pastGuards } from "./combiner.js";
import { comparedSubjects } from "./constancy.js";
import type { Degeneracy } from "./degeneracy.js";

/** A field that is written down as two terms, while one that `equals` compares is never read. */
export function repeatedField(hash: Hash): Degeneracy | undefined {
  const { file, type, result } = hash;
  if (!type) return undefined;
  const inputs = nodesOf([pastGuards(result)], (expr) => (hashCallOf(file, expr) ? [] : chained(file, expr))).flatMap(
    (term) => {
      const [input = term, another] = hashCallOf(file, term)?.args ?? [];
      return !another && isField(input) ? [{ input, term }] : [];
    },
  );
  const twice = [...groupBy(inputs, ({ term }) => term.shape).values()]
    .map((group) => uniqueBy(group, ({ input }) => input.node)[1])
    .find((second) => second !== undefined);
  if (!twice || leaksSelf(result)) return undefined;
  const read = new Set([...fieldsIn(result)].flatMap((field) => [field, ...sourcesOf(type, field)]));
  const missing = comparedSubjects(type).find((subject) => isField(subject) && !read.has(fieldOf(subject) ?? ""));
  return missing && { kind: "repeated", at: twice.input, inputs: [twice.input], missing };
}

/** What a step of a chain joins. Shifts and products of two values use a field twice on purpose. */
function chained(file: File, expr: Expr): readonly Expr[] {
  const inner = untruncated(expr);
  if (inner !== expr) return [inner];
  if (expr.kind !== "binary" || typeOf(file, expr).kind === "string") return [];
  const isByConstant = expr.children.some(({ kind }) => kind === "const");
  return expr.op === "+" || expr.op === "^" || (isByConstant && /^(?:\*|imul|&)$/.test(expr.op)) ? expr.children : [];
}

function sourcesOf({ owner, isComparer }: ValueType, field: string): Iterable<string> {
  const origin = isComparer ? undefined : originOf(owner, field);
  return origin?.kind === "derived" ? fieldsIn(origin.expr) : [];
}
