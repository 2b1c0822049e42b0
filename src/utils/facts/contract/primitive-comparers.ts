import type { ValueEquality } from "../../model/equality/equality.js";
import { type Expr, nodesOf, sidelessShape } from "../../model/graph/expr.js";
import { describeInput } from "../../model/graph/inputs.js";
import type { MemberHash } from "../../model/hashes/hashes.js";
import { typeOf } from "../../model/lower/expr-types.js";
import { NUMBERS, STRINGS } from "../evaluate/pools.js";
import { showSample } from "../evaluate/sample-values.js";
import { type Sample, sampleKindOf, samplerOf } from "../evaluate/samples.js";
import type { Disagreement } from "./agreement.js";
import { disagreeingPair } from "./counterexample.js";

const isValue = (expr: Expr): boolean => expr.kind === "input" && expr.role !== "parameter";

/** A comparer of strings or numbers whose hash tells apart two that it takes to be equal, such as "a" and "A". */
export function primitiveDisagreement({ file, result }: MemberHash, equality: ValueEquality): Disagreement | undefined {
  const value = nodesOf([result]).find(isValue);
  if (!value) return undefined;
  // The members of an enum are not known.
  if (typeOf(file, value).values !== undefined) return undefined;
  const kind = sampleKindOf(file, value, [equality.result, result]);
  const pool: readonly unknown[] = kind === "string" ? STRINGS : kind === "number" ? NUMBERS : [];
  const key = sidelessShape(value);
  const sampler = (root: Expr, mode: "exact" | "assuming"): ReturnType<typeof samplerOf> =>
    samplerOf(file, root, mode, { isGiven: isValue });
  const samples = pool.map((sample): Sample => new Map([[key, sample]]));
  const hashOf = sampler(result, "assuming");
  const pair = disagreeingPair(samples, sampler(equality.result, "exact"), hashOf);
  if (!pair) return undefined;
  const text = pair.map((sample) => showSample(sample.get(key))).join(" and ");
  const isExact = pair.every((sample) => sampler(result, "exact")(sample) === hashOf(sample));
  return {
    kind: "normalized",
    at: result,
    names: [describeInput(value)],
    fields: [],
    example: { fields: [], text, isExact },
  };
}
