// The field types of generated classes. Each has:
// - `values(Part)`: fresh samples, dense in pairs that some comparison accepts. The first is the default.
// - `comparisons`: the ways equals may compare it. `normal` is the form that a lawful hash reads.
// - `term` (an expression) or `fold` (a loop): how an author hashes it. `empty`: what an author guards against.

const strict = { equal: (a, b) => `${a} === ${b}`, takesMissing: true };
const sameValue = { equal: (a, b) => `Object.is(${a}, ${b})`, takesMissing: true };
const by = (normal) => ({ equal: (a, b) => `${normal(a)} === ${normal(b)}`, normal });
const via = (key) => ({ equal: (a, b) => `${key(a)} === ${key(b)}` });
const library = {
  equal: (a, b, isEffect) => (isEffect ? `Equal.equals(${a}, ${b})` : `${a} === ${b}`),
  takesMissing: true,
};
const partsEqual = (a, b, isEffect) => (isEffect ? `Equal.equals(${a}, ${b})` : `${a}.equals(${b})`);
const partHash = (value, isEffect) => (isEffect ? `Hash.hash(${value})` : `${value}.hashCode()`);
const textHash = (value, isEffect) => (isEffect ? `Hash.hash(${value})` : `hashText(${value})`);
const itself = (value) => value;

function numeric(values, comparisons) {
  return {
    annotation: "number",
    values: () => values,
    comparisons: {
      strict: { ...strict, order: (a, b) => `${a} - ${b}` },
      ...comparisons,
      sameValue,
      library,
    },
    term: itself,
    empty: (value) => `${value} === 0`,
  };
}

/** Compares two collections by their sizes and then item by item, as an expression or as a loop. */
function itemwise(size, every, loop) {
  return {
    equal: (a, b, isEffect) => `${a}.${size} === ${b}.${size} && ${every(a, b, isEffect)}`,
    statements: (a, b, isEffect) => [`if (${a}.${size} !== ${b}.${size}) return false;`, loop(a, b, isEffect)],
  };
}

function positional(same) {
  return itemwise(
    "length",
    (a, b, isEffect) => `${a}.every((item, i) => ${same("item", `${b}[i]«!»`, isEffect)})`,
    (a, b, isEffect) =>
      `for (let i = 0; i < ${a}.length; i++) if (!(${same(`${a}[i]«!»`, `${b}[i]«!»`, isEffect)})) return false;`,
  );
}

function list(annotation, items, item, comparisons) {
  return {
    annotation: `readonly ${annotation}[]`,
    values(Part) {
      const [a, b, c, ...others] = items(Part);
      return [
        [a],
        [a, b],
        [b, a],
        [],
        [a, c],
        [c, b],
        [a, a, b],
        [a, b, b],
        [b, c],
        [c],
        ...others.map((one) => [one]),
      ];
    },
    comparisons,
    fold: { items: itself, binding: "item", item: (isEffect) => item("item", isEffect) },
    empty: (value) => `${value}.length === 0`,
  };
}

const PRIMITIVE_LISTS = {
  positional: positional(strict.equal),
  sorted: { ...via((list) => `[...${list}].sort().join()`), isOrderBlind: true },
  mutual: {
    equal: (a, b) => `${a}.every((item) => ${b}.includes(item)) && ${b}.every((item) => ${a}.includes(item))`,
    isOrderBlind: true,
  },
  joined: via((list) => `${list}.join(",")`),
  json: via((list) => `JSON.stringify(${list})`),
};

/** The two cases of an ASCII letter are 32 apart, which a shift count cannot tell. These are 1 apart. */
const ODD_CASES = ["\u0100", "\u0101"];
const NOON = Date.UTC(2020, 5, 15, 12);

export const FIELD_TYPES = {
  integer: numeric([1, 2, 0, -1, 11, -0, 2 ** 31, 2 ** 32 + 1], {
    magnitude: by((value) => `Math.abs(${value})`),
    lastDigit: by((value) => `(${value} % 10)`),
    difference: { equal: (a, b) => `${a} - ${b} === 0` },
  }),
  fraction: numeric([1, 2, 0, 1.25, 1.4, 1.6, 1.001, 0.999, -0.25, -0.001], {
    rounded: by((value) => `Math.round(${value})`),
    fixed: { ...via((value) => `${value}.toFixed(1)`), normal: (value) => `Number(${value}.toFixed(1))` },
    tolerance: { equal: (a, b) => `Math.abs(${a} - ${b}) < 0.01` },
  }),
  timestamp: numeric([1, 2, 0, NOON, NOON + 1, NOON + 1000, NOON + 2 ** 32], {
    seconds: by((value) => `Math.floor(${value} / 1000)`),
  }),
  special: numeric([1, 2, 0, -0, NaN, Infinity, -Infinity, 1e300], {
    // Not ordered by subtraction: `NaN || next` would make NaN equal to everything, and no hash can follow that.
    strict,
    sameValueZero: { equal: (a, b) => `(${a} === ${b} || (Number.isNaN(${a}) && Number.isNaN(${b})))` },
  }),
  string: {
    annotation: "string",
    // The last two are one letter to `localeCompare`.
    values: () => ["a", "b", "", "A", " a", " ", "ab", "ba", ...ODD_CASES, "\u00e9", "e\u0301"],
    comparisons: {
      strict: { ...strict, order: (a, b) => `(${a} < ${b} ? -1 : ${a} > ${b} ? 1 : 0)` },
      caseless: by((value) => `${value}.toLowerCase()`),
      trimmed: by((value) => `${value}.trim().toUpperCase()`),
      initial: by((value) => `${value}.slice(0, 1)`),
      collated: {
        equal: (a, b) => `${a}.localeCompare(${b}) === 0`,
        order: (a, b) => `${a}.localeCompare(${b})`,
        normal: (value) => `${value}.normalize()`,
      },
      library,
    },
    term: textHash,
    empty: (value) => `${value} === ""`,
  },
  boolean: {
    annotation: "boolean",
    values: () => [true, false],
    comparisons: { strict, library },
    term: (value) => `(${value} ? 1 : 0)`,
    empty: (value) => `!${value}`,
  },
  bigint: {
    annotation: "bigint",
    values: () => [1n, 2n, 0n, -1n, 2n ** 64n + 1n],
    comparisons: { strict, text: via((value) => `${value}.toString()`), library },
    term: (value) => `Number(${value} % 1000n)`,
    empty: (value) => `${value} === 0n`,
  },
  numericEnum: { annotation: "Level", values: () => [1, 2, 0], comparisons: { strict }, term: itself },
  stringEnum: { annotation: "Suit", values: () => ["a", "b", "A"], comparisons: { strict }, term: textHash },
  date: {
    annotation: "Date",
    values: () => [1, 2, 0, NOON, NOON + 1, NOON + 86_400_000].map((time) => new Date(time)),
    comparisons: {
      time: { ...via((date) => `${date}.getTime()`), order: (a, b) => `${a}.getTime() - ${b}.getTime()` },
      coerced: via((date) => `+${date}`),
      iso: via((date) => `${date}.toISOString()`),
      year: { ...via((date) => `${date}.getUTCFullYear()`), term: (date) => `${date}.getUTCFullYear()` },
    },
    term: (date) => `${date}.getTime()`,
  },
  part: {
    annotation: "Part",
    values: (Part) => [new Part(1, 1), new Part(2, 1), new Part(1, 2), new Part(2, 2), new Part(0, 0)],
    comparisons: {
      member: { equal: partsEqual },
      id: { ...via((part) => `${part}.id`), term: (part) => `${part}.id` },
      identity: strict,
    },
    term: partHash,
  },
  numbers: list("number", () => [1, 2, 3], itself, PRIMITIVE_LISTS),
  strings: list("string", () => ["a", "b", "A", ...ODD_CASES], textHash, {
    ...PRIMITIVE_LISTS,
    caseless: positional(by((value) => `${value}.toLowerCase()`).equal),
  }),
  parts: list("Part", (Part) => [new Part(1, 1), new Part(2, 1), new Part(1, 2)], partHash, {
    positional: positional(partsEqual),
  }),
  set: {
    annotation: "ReadonlySet<number>",
    values: () => [[1], [1, 2], [2, 1], [], [1, 3], [3, 2, 1], [1, 2, 3]].map((items) => new Set(items)),
    comparisons: {
      members: {
        ...itemwise(
          "size",
          (a, b) => `[...${a}].every((item) => ${b}.has(item))`,
          (a, b) => `for (const item of ${a}) if (!${b}.has(item)) return false;`,
        ),
        isOrderBlind: true,
      },
    },
    fold: { items: (set) => `[...${set}]`, binding: "item", item: () => "item" },
    empty: (set) => `${set}.size === 0`,
  },
  map: {
    annotation: "ReadonlyMap<string, number>",
    values: () =>
      [{ a: 1 }, { a: 1, b: 2 }, { b: 2, a: 1 }, {}, { a: 2, b: 1 }, { b: 1 }].map(
        (entries) => new Map(Object.entries(entries)),
      ),
    comparisons: {
      entries: {
        ...itemwise(
          "size",
          (a, b) => `[...${a}].every(([name, item]) => ${b}.get(name) === item)`,
          (a, b) => `for (const [name, item] of ${a}) if (${b}.get(name) !== item) return false;`,
        ),
        isOrderBlind: true,
      },
    },
    fold: {
      items: (map) => `[...${map}]`,
      binding: "[name, item]",
      item: (isEffect) => `((31 * ${textHash("name", isEffect)} + item) | 0)`,
    },
    empty: (map) => `${map}.size === 0`,
  },
};
