import fc from "fast-check";
import { FIELD_TYPES } from "./field-types.ts";
import { SHAPES, SPELLINGS } from "./write-hash.ts";

// The first choice is the plainest everywhere, because it is what a failure shrinks to.

/** `usual` in all but one case of `odds`. */
function rarely(odds, usual, ...others) {
  return fc.constantFrom(...Array(others.length * (odds - 1)).fill(usual), ...others);
}

const field = fc.record({
  // Messages give pairs and grid counts mostly for numbers.
  type: fc.constantFrom(...Array(8).fill("integer"), "string", ...Object.keys(FIELD_TYPES)),
  comparison: fc.constantFrom(0, 0, 0, 0, 1, 2, 3, 4, 5),
  absence: rarely(5, "none", "null", "optional", "both"),
  use: rarely(5, "both", "onlyCompared", "onlyHashed"),
  // The hash disregards how equals compares the field.
  isCareless: rarely(3, false, true),
});

const choices = fc.record({
  language: fc.constantFrom("ts", "js"),
  protocol: rarely(3, "plain", "effect", "effect3"),
  storage: rarely(2, "parameters", "declared", "getters", "hidden", "writable"),
  fields: fc.oneof(fc.array(field, { minLength: 1, maxLength: 4 }), fc.array(field, { minLength: 2, maxLength: 2 })),
  relation: rarely(5, "all", "unorderedPair", "unorderedPair", "eitherOf"),
  equalsForm: fc.constantFrom("conjunction", "earlyReturns", "compareTo", "negated"),
  shape: fc.constantFrom("xor", "xor", "sum", "missing", "missing", "missing", "chain", ...Object.keys(SHAPES)),
  spelling: fc.constantFrom(...Object.keys(SPELLINGS)),
  hasLoops: rarely(3, false, true),
  cache: rarely(4, "none", "lazy", "nullish", "sentinel", "eager"),
  hasGuard: rarely(6, false, true),
  write: rarely(6, "none", "resetsCache", "keepsCache"),
  comment: rarely(4, "none", "above", "inside", "trailing"),
  layout: rarely(4, "spaces", "tabs", "wrapped"),
});

const NAMES = ["x", "y", "z", "w"];

function resolve({ fields: chosen, ...program }) {
  const isPair = program.relation === "unorderedPair";
  const first = { ...chosen[0], use: program.relation === "all" && chosen.length > 1 ? chosen[0].use : "both" };
  const listed = [first, ...(isPair ? [first, ...chosen.slice(2)] : chosen.slice(1))];
  const comparesNothing = listed.every(({ use }) => use === "onlyHashed");
  const fields = listed.map((field, index) => {
    const type = FIELD_TYPES[field.type];
    const comparisons = Object.values(type.comparisons);
    return {
      ...field,
      name: NAMES[index],
      type,
      comparison: comparisons[field.comparison % comparisons.length],
      isCompared: field.use !== "onlyHashed" || (comparesNothing && index === 0),
      isHashed: field.use !== "onlyCompared",
    };
  });
  const cache = program.shape === "missing" ? "none" : program.cache;
  return { ...program, fields, cache, isEffect: program.protocol !== "plain" };
}

/** Descriptions of value classes, for `writeProgram`. */
export const programs = choices.map(resolve);
