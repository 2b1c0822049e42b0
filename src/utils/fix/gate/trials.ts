import { itemsOf, showSample } from "../../facts/evaluate/sample-values.js";
import { type Sample, sampleKindOf, samplerOf, slotsIn } from "../../facts/evaluate/samples.js";
import type { File } from "../../file.js";
import { memo, uniqueBy } from "../../memo.js";
import { type Expr, sidelessShape } from "../../model/graph/expr.js";
import { fieldOf, overlap } from "../../model/graph/inputs.js";
import { NO_VALUE } from "../../model/graph/operators.js";
import type { TypeKind } from "../../model/types/types.js";
import { type Part, subjectsOf } from "../plan/hashed-parts.js";
import type { Insertion, Rewrite } from "./change.js";

// Evaluates the planned hash beside the old one and beside equals, on values that differ in one field.

/** Two samples, and what each member makes of them. Undefined is what could not be evaluated. */
export interface Trial {
  readonly field: string;
  readonly areEqual: boolean | undefined;
  readonly wasApart: boolean | undefined;
  readonly isApart: boolean | undefined;
}

const POOLS: Partial<Record<TypeKind, readonly unknown[]>> = {
  number: [1, 2, 0, -1, 1.25, 2 ** 32 + 1],
  unknown: [1, 2, 0],
  string: ["a", "A", "b", "a ", ""],
  boolean: [true, false],
  date: [new Date(0), new Date(1)],
  array: [[1, 2], [2, 1], [1, 3], [1]],
  set: [new Set([1, 2]), new Set([2, 1]), new Set([1, 3])],
};

/** How many slots are varied. */
const MAX_SLOTS = 12;

export const trialsOf = memo(({ type, hash, plan, chain }: Insertion | Rewrite): readonly Trial[] => {
  if (!type || plan.basis.kind !== "equals") return [];
  const { file } = type;
  const { roots } = plan.usage;
  const slots = uniqueBy(
    roots.flatMap((root) => slotsIn(file, root)),
    sidelessShape,
  );
  const poolOf = (slot: Expr): readonly unknown[] => POOLS[sampleKindOf(file, slot, roots)] ?? [1, 2];
  const base: Sample = new Map(slots.map((slot) => [sidelessShape(slot), poolOf(slot)[0]]));
  const accepts = samplerOf(file, plan.basis.equality.result, "assuming");
  const before = hash ? [samplerOf(file, hash.result, "assuming")] : undefined;
  const after = chain.parts.map((part) => samplerOfPart(file, part));
  // One slot inside another cannot be varied alone.
  const varied = slots
    .filter((slot) => !slots.some((other) => other !== slot && overlap(other, slot)))
    .slice(0, MAX_SLOTS);
  return varied.flatMap((slot) =>
    poolOf(slot)
      .slice(1)
      .map((value) => {
        const sample = new Map(base).set(sidelessShape(slot), value);
        const [there, back] = [accepts(base, sample), accepts(sample, base)];
        return {
          field: fieldOf(slot) ?? "",
          areEqual: typeof there === "boolean" && there === back ? there : undefined,
          // Without a hash, every object is apart from every other.
          wasApart: !before || differ(before, base, sample),
          isApart: differ(after, base, sample),
        };
      }),
  );
});

type Sampler = (sample: Sample) => unknown;

function differ(samplers: readonly Sampler[], first: Sample, second: Sample): boolean | undefined {
  const results = samplers.map((evaluate) => [evaluate(first), evaluate(second)]);
  const known = results.filter((pair) => !pair.includes(NO_VALUE));
  if (known.some(([a, b]) => showSample(a) !== showSample(b))) return true;
  return known.length === results.length ? false : undefined;
}

/** What a part gives to the chain, before it is mixed. */
function samplerOfPart(file: File, part: Part): Sampler {
  if (part.kind === "list" || (part.kind === "bag" && part.of !== "items")) return () => NO_VALUE;
  const samplers = subjectsOf(part).map((subject) => samplerOf(file, subject, "assuming"));
  return (sample) => {
    const values = samplers.map((evaluate) => evaluate(sample, sample));
    const items = part.kind === "bag" ? itemsOf(values[0]) : values;
    return !items || values.includes(NO_VALUE) ? NO_VALUE : [...new Set(items.map(showSample))].sort();
  };
}
