import { setImmediate } from "node:timers/promises";
import fc from "fast-check";
import { expect, test } from "vitest";
import { programs } from "./arbitraries.ts";
import { emptyTally, examine } from "./examine.ts";
import { integerFrom, RUNS, SEED } from "./runs.ts";
import { writeProgram } from "./write-program.ts";

/** Type-checking costs more than all else together, so one program in this many gets it. */
const TYPE_CHECK_EVERY = 5;
/** Shrinking is slow, so only this many faults of each kind are shown. The rest are counted. */
const SHOWN = integerFrom("GENERATED_SHOWN", 2);
const SHRINK_MS = 3000;

// Each program has a seed of its own, so that the run goes on after a fault and any one can be shrunk.
const only = (seed) => ({ seed, numRuns: 1, unbiased: true });

function shrink(seed, kind) {
  const find = (program) => examine(program, { checksTypes: kind.includes("type error") }).find(([k]) => k === kind);
  const deadline = Date.now() + SHRINK_MS;
  const property = fc.property(programs, (program) => Date.now() > deadline || find(program) === undefined);
  const [program] = fc.check(property, only(seed)).counterexample;
  return `## ${kind} (${program.language}, ${program.protocol})\n${writeProgram(program)}\n${find(program)[1]}`;
}

test("reports and fixes hold when generated classes are run", { timeout: 120_000 + RUNS * 1000 }, async () => {
  const tally = emptyTally();
  const faults = {};
  const examples = new Set();
  for (const [index, seed] of fc.sample(fc.noBias(fc.integer()), { seed: SEED, numRuns: RUNS }).entries()) {
    const [program] = fc.sample(programs, only(seed));
    for (const kind of new Map(examine(program, { tally, checksTypes: index % TYPE_CHECK_EVERY === 0 })).keys()) {
      faults[kind] = (faults[kind] ?? 0) + 1;
      if (faults[kind] <= SHOWN) examples.add(shrink(seed, kind));
    }
    // The test runner takes a worker that never yields for dead.
    await setImmediate();
  }
  if (process.env.GENERATED_RUNS) console.log(`Seed ${SEED}:`, tally);
  expect(faults, [...examples].sort().join("\n\n")).toEqual({});
  // A change of wording or of the generator must not leave a check with nothing to check.
  const { unreported, ...checked } = tally;
  for (const [name, count] of Object.entries(checked)) expect(count, name).toBeGreaterThan(0);
  expect(unreported, "broken contracts with no report").toBeLessThan(RUNS / 50);
});
