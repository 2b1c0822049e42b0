import { inspect } from "node:util";
import * as Equal from "effect/Equal";
import * as Hash from "effect/Hash";
import * as Equal3 from "effect3/Equal";
import * as Hash3 from "effect3/Hash";
import { run } from "../support/run.ts";

const LIBRARIES = { effect: { Equal, Hash }, effect3: { Equal: Equal3, Hash: Hash3 } };
const ABSENT = { none: [], null: [null], optional: [undefined], both: [null, undefined] };
/** How many samples of each of two fields are crossed with each other. */
const CROSSED = 4;

/** Runs a generated program, and gives the means to make, compare and hash its values. */
export function load(program, code) {
  const library = LIBRARIES[program.protocol];
  const { Key, Part } = run(code, { modules: { effect: library } }).exports;
  const [equalsKey, hashKey] = library ? [library.Equal.symbol, library.Hash.symbol] : ["equals", "hashCode"];
  const samplesOf = ({ type, absence }) => type.values(Part).toSpliced(2, 0, ...ABSENT[absence]);
  return {
    program,
    Part,
    samplesOf,
    hasHash: hashKey in Key.prototype,
    defaults: () => program.fields.map((field) => samplesOf(field)[0]),
    make: (args) => new Key(...args),
    // The members are called directly: Effect's own functions cache, and compare hashes first.
    equals: (a, b) => a[equalsKey](b),
    areEqual: (a, b) => a[equalsKey](b) && b[equalsKey](a),
    hashOf: (key) => key[hashKey](),
  };
}

/** Constructor arguments: every sample of each field, and the first few of every two fields crossed. */
function argumentLists({ program: { fields }, samplesOf, defaults }, base) {
  const samples = fields.map(samplesOf);
  const singles = samples.flatMap((values, i) => values.map((value) => base.with(i, value)));
  const crossed = samples.flatMap((values, i) =>
    samples.slice(0, i).flatMap((others, j) => {
      // An unordered pair is only equal to its mirror image, so each sample needs one.
      const count = i === 1 ? Infinity : CROSSED;
      return values
        .slice(0, count)
        .flatMap((value, m) =>
          others.slice(0, m < CROSSED ? count : CROSSED).map((other) => base.with(i, value).with(j, other)),
        );
    }),
  );
  // The defaults again, made of other objects.
  return [...singles, ...crossed, defaults()];
}

/**
 * Makes and hashes sample values, in an order that depends on the program alone.
 * With `writes`, some are changed after a first hash.
 */
export function observe(subject, { writes }) {
  const base = subject.defaults();
  const lists = argumentLists(subject, base);
  const attempt = (args, make) => {
    try {
      const key = make();
      return { args, key, hash: subject.hasHash ? subject.hashOf(key) : undefined };
    } catch (error) {
      return { args, error };
    }
  };
  const fresh = lists.map((args) => attempt(args, () => subject.make(args)));
  if (!writes || subject.program.write === "none") return fresh;
  const updated = subject.samplesOf(subject.program.fields.at(-1)).map((value) =>
    attempt([...base, "updated to", value], () => {
      const key = subject.make(base);
      if (subject.hasHash) subject.hashOf(key);
      key.update(value);
      return key;
    }),
  );
  return [...fresh, ...updated];
}

export function show(args) {
  return inspect(args, { breakLength: Infinity, compact: true, depth: 4 });
}

/** 0 and -0 are one hash to every collection, and so is NaN to most. */
export function isSameHash(a, b) {
  return a === b || Object.is(a, b);
}

/** Counts the pairs of equal values, and describes the first that hashes differently. */
export function compareAll(subject, observations) {
  const made = observations.filter(({ error }) => !error);
  let pairs = 0;
  for (const [index, a] of made.entries()) {
    for (const b of made.slice(0, index)) {
      if (!subject.areEqual(a.key, b.key)) continue;
      pairs++;
      if (!isSameHash(a.hash, b.hash))
        return { pairs, counterexample: `${show(b.args)} and ${show(a.args)} hash to ${b.hash} and ${a.hash}` };
    }
  }
  return { pairs };
}

/** Tries every combination of samples, for hashes in which one field hides what another does. */
export function hasCounterexample(subject) {
  const samples = subject.program.fields.map(subject.samplesOf);
  const bases = samples.reduce(
    (lists, values) => lists.flatMap((list) => values.map((value) => [...list, value])),
    [[]],
  );
  const differs = (a, b) => {
    const [first, second] = [subject.make(a), subject.make(b)];
    return subject.areEqual(first, second) && !isSameHash(subject.hashOf(first), subject.hashOf(second));
  };
  const neighbours = (base) => [
    ...samples.flatMap((values, index) => values.map((value) => base.with(index, value))),
    ...(subject.program.relation === "unorderedPair" ? [base.with(0, base[1]).with(1, base[0])] : []),
  ];
  return bases.some((base) => neighbours(base).some((other) => differs(base, other)));
}
