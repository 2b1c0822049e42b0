import { access, member } from "./write-equals.ts";

const joinedBy = (operator) => ({
  step: (total, term) => `${total} ${operator} ${term}`,
  compound: (term) => [`h ${operator}= ${term};`],
});
const chain = {
  seed: "17",
  step: (total, term) => `((31 * ${total} + ${term}) | 0)`,
  compound: (term) => ["h *= 31;", `h += ${term};`, "h |= 0;"],
};

/** `step` adds a term to the total, which starts as `seed` or else as the first term. `finish` gives the result. */
export const SHAPES = {
  xor: joinedBy("^"),
  sum: joinedBy("+"),
  product: joinedBy("*"),
  truncatedSum: { ...joinedBy("+"), finish: (total) => `(${total}) | 0` },
  sharedFactor: { seed: "0", step: (total, term) => `((${total} + 31 * ${term}) | 0)` },
  imul: { step: (total, term) => `Math.imul(${total}, ${term})` },
  chain,
  untruncated: { seed: "17", step: (total, term) => `(31 * ${total} + ${term})` },
  largeFactor: { seed: "2166136261", step: (total, term) => `(((${total} ^ ${term}) * 16777619) | 0)` },
  constant: { ...chain, seed: "42", isConstant: true },
  smallWeights: { step: (total, term) => `(2 * ${total} + ${term})` },
  longShift: { step: (total, term) => `((${total} << 32) ^ ${term})` },
  absChain: { ...chain, finish: (total) => `Math.abs(${total})` },
  absXor: { ...joinedBy("^"), finish: (total) => `Math.abs(${total})` },
  // With no seed and no guard the samples reach a total of 0, and so both results.
  conditionalSlip: {
    isUnguarded: true,
    step: chain.step,
    finish: (total, field) => `31 * ${total} + ${field} ? 1 : 0`,
  },
  fallbackSlip: { ...chain, finish: (total, field, term) => `31 * ${total} + ${term} || 0` },
  shiftSlip: { step: (total, term) => `(${total} << 5 + ${term})` },
};

const expression = ({ seed, step }, terms) => [...(seed ? [seed] : []), ...terms].reduce((a, b) => step(a, b));

function accumulated({ seed }, terms, assign) {
  const [first, ...rest] = seed ? [seed, ...terms] : terms;
  return { lines: [`let h«: number» = ${first};`, ...rest.flatMap(assign)], total: "h" };
}

/** Each writes the same sum of terms another way: statements, the total, and functions for the top of the file. */
export const SPELLINGS = {
  expression: (shape, terms) => ({ total: expression(shape, terms) }),
  destructuring: (shape, terms) => ({ total: expression(shape, terms) }),
  locals: (shape, terms) => accumulated(shape, terms, (term) => `h = ${shape.step("h", term)};`),
  compound: (shape, terms) =>
    accumulated(shape, terms, (term) => shape.compound?.(term) ?? `h = ${shape.step("h", term)};`),
  reduce: ({ seed, step }, terms) => ({
    total: `[${terms.join(", ")}].reduce((h«: number», c«: number») => ${step("h", "c")}${seed ? `, ${seed}` : ""})`,
  }),
  helper: (shape, terms) => ({
    total: expression({ ...shape, step: (total, term) => `combine(${total}, ${term})` }, terms),
    functions: member("function combine(h«: number», c«: number»)«: number»", [`return ${shape.step("h", "c")};`]),
  }),
};

/** A field's term, after the `lines` that compute it. */
function termOf({ isEffect, hasLoops }, { name, type, comparison, absence, isCareless }, value) {
  const guarded = (term) => (absence === "none" ? term : `(${value} == null ? 0 : ${term})`);
  if (!type.fold) {
    const { normal = (raw) => raw, term = type.term } = isCareless ? {} : comparison;
    const hashed = term(normal(value), isEffect);
    return { term: guarded(isEffect && type.annotation === "number" ? `Hash.hash(${hashed})` : hashed) };
  }
  const { items, binding, item } = type.fold;
  const isOrderBlind = (comparison.isOrderBlind ?? false) !== isCareless;
  const step = (total) => (isOrderBlind ? `${total} ^ ${item(isEffect)}` : chain.step(total, item(isEffect)));
  if (!hasLoops) return { term: guarded(`${items(value)}.reduce((sum, ${binding}) => ${step("sum")}, 0)`) };
  const total = `${name}Items`;
  const loop = `for (const ${binding} of ${value}) ${total} = ${step(total)};`;
  return { term: total, lines: [`let ${total} = 0;`, absence === "none" ? loop : `if (${value} != null) ${loop}`] };
}

function computation(program) {
  const shape = SHAPES[program.shape];
  const fields = shape.isConstant ? [] : program.fields.filter(({ isHashed }) => isHashed);
  if (fields.length === 0) return { lines: [], result: "42" };
  const isDestructured = program.spelling === "destructuring" && program.storage !== "hidden";
  const read = (field) => (isDestructured ? field.name : access(program, "this", field));
  const parts = fields.map((field) => termOf(program, field, read(field)));
  const terms = parts.map(({ term }) => term);
  const lines = [
    ...(isDestructured ? [`const { ${fields.map(read).join(", ")} } = this;`] : []),
    ...parts.flatMap((part) => part.lines ?? []),
    ...(program.hasLocalTerm ? [`const first = ${terms[0]};`] : []),
  ];
  const spelled = SPELLINGS[program.spelling](shape, program.hasLocalTerm ? terms.with(0, "first") : terms);
  const result = shape.finish?.(spelled.total, read(fields.at(-1)), terms.at(-1)) ?? spelled.total;
  return { lines: [...lines, ...(spelled.lines ?? [])], result, functions: spelled.functions };
}

/** `body` wraps the computation; `empty` is the value of the cache before it. */
export const CACHES = {
  none: { body: (lines, result) => [...lines, `return ${result};`] },
  lazy: {
    annotation: "number | undefined",
    empty: "undefined",
    body: (lines, result) => [
      ...member("if (this.cached === undefined)", [...lines, `this.cached = ${result};`]),
      "return this.cached;",
    ],
  },
  nullish: {
    annotation: "number | null",
    empty: "null",
    body: (lines, result) => [...lines, `return (this.cached ??= ${result});`],
  },
  sentinel: {
    annotation: "number",
    empty: "0",
    body: (lines, result) => [
      "if (this.cached !== 0) return this.cached;",
      ...lines,
      `this.cached = ${result};`,
      "return this.cached;",
    ],
  },
  eager: { annotation: "number", body: () => ["return this.cached;"] },
};

/** The hash member's `lines`, the statements that `fill` an eager cache, and top-level `functions`. */
export function writeHash(program) {
  if (program.shape === "missing") return { lines: [], fill: [], functions: [] };
  const { lines, result, functions = [] } = computation(program);
  const [field] = program.fields;
  const value = access(program, "this", field);
  const isEmpty = field.absence === "none" ? field.type.empty?.(value) : `${value} == null`;
  const body = [
    ...(program.hasGuard && !SHAPES[program.shape].isUnguarded && isEmpty ? [`if (${isEmpty}) return 0;`] : []),
    ...CACHES[program.cache].body(lines, result),
  ];
  if (program.comment === "inside") body.splice(-1, 0, "// Remark inside.");
  if (program.comment === "trailing") body[0] += " /* Remark behind. */";
  return {
    lines: [
      ...(program.comment === "above" ? ["/** Remark above. */"] : []),
      ...member(`${program.isEffect ? "[Hash.symbol]" : "hashCode"}()«: number»`, body),
    ],
    fill: program.cache === "eager" ? [...lines, `this.cached = ${result};`] : [],
    functions,
  };
}
