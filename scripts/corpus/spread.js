import { loadModules } from "./load.js";
import { SAMPLES } from "./samples/index.js";

const STEPS = 40;
const BASE = 1;

const isPrime = (n) => Array.from({ length: Math.sqrt(n) - 1 }, (_, index) => index + 2).every((by) => n % by !== 0);
const PRIMES = Array.from({ length: 3000 }, (_, index) => index + 37).filter(isPrime);

/** Varies each argument alone, then all together. Each step is another prime, so no two cancel in a `31 * h + c`. */
function argumentLists(count) {
  return PRIMES.slice(0, STEPS * (count + 1)).map((prime, index) => {
    const varied = index % (count + 1);
    return Array.from({ length: count }, (_, position) =>
      varied === position || varied === count ? BASE + prime : BASE,
    );
  });
}

const OWN_MEMBERS = {
  equals: (a, b) => a.equals(b),
  hash: (value) => (value.hashCode ?? value.getHashCode)?.call(value),
};

/** The hashes of values that equals tells apart, and whether each equal copy hashes alike. */
function measure(sample) {
  const { make, equals, hash } = { ...OWN_MEMBERS, ...(typeof sample === "function" ? { make: sample } : sample) };
  const pairs = [];
  for (const args of argumentLists(make.length)) {
    const [value, copy] = [make(...args), make(...args)];
    if (!pairs.some(([other]) => equals(value, other))) pairs.push([value, copy]);
  }
  const hashes = pairs.map(([value]) => hash(value));
  // Collections hash a value that has no hash by its identity, which tells all values apart.
  const hasHash = hashes.some((each) => each !== undefined);
  const isLawful = pairs.every(([value, copy], index) => !equals(value, copy) || Object.is(hashes[index], hash(copy)));
  return { hashes, hasHash, isLawful, distinct: hasHash ? new Set(hashes).size : pairs.length };
}

function compare(name, original, fixed) {
  const before = measure(original);
  let after;
  try {
    after = measure(fixed);
  } catch (error) {
    return { name, isChanged: true, summary: "throws", problems: [`${name} throws after --fix: ${error.message}`] };
  }
  const isChanged = before.hashes.some((hash, index) => !Object.is(hash, after.hashes[index]));
  const counts = [before, after].map(({ hasHash, distinct }) => (hasHash ? `${distinct} distinct` : "no hash"));
  const summary = `${before.hashes.length} values, ${counts[0]} before, ${counts[1]} after`;
  const problems = [
    ...(after.distinct < before.distinct ? [`${name} loses spread: ${summary}`] : []),
    ...(isChanged && !after.isLawful ? [`${name} hashes equal values apart after --fix`] : []),
  ];
  return { name, isChanged, summary, problems };
}

/** Builds real values of a package's classes as published and as fixed, and compares their hashes. */
export function compareSpread({ spec, folder }, fixedFolder) {
  if (!SAMPLES[spec]) return [];
  const { modules, samples } = SAMPLES[spec];
  const [original, fixed] = [folder, fixedFolder].map((each) => samples(...loadModules(each, modules)));
  return Object.keys(original).map((name) => compare(name, original[name], fixed[name]));
}
