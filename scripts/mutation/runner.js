import { declareClassPlugin, PluginKind } from "@stryker-mutator/api/plugin";
import { loadTests } from "./bundle.js";

// A Stryker test runner that keeps the tests loaded between mutants. Nearly every test runs the model,
// so running all that cover a mutant would take many hours: each gets only some, and the score is a lower bound.

const TESTS_PER_MUTANT = Number(process.env.TESTS_PER_MUTANT ?? 24);
/** A test that killed one mutant is likely to kill its neighbours. */
const RECENT_KILLERS = 4;
/** How many mutants on either side count as neighbours. */
const NEARBY = 20;
const SLOW_MS = 400;

const stryker = (globalThis.__stryker__ ??= {});

async function failureOf(test) {
  try {
    await test.body();
    return undefined;
  } catch (error) {
    return String(error?.message).slice(0, 200);
  }
}

function spread(items, count) {
  return items.length <= count
    ? items
    : Array.from({ length: count }, (_, index) => items[Math.floor((index * items.length) / count)]);
}

/** Half are the tests that reach the rarest code near the mutant; the others are spread over all that reach it. */
function chooseTests(mutant, coverers) {
  const own = coverers.get(mutant);
  const neighbours = Array.from({ length: 2 * NEARBY + 1 }, (_, at) => coverers.get(String(mutant - NEARBY + at)));
  const chosen = new Set();
  for (const tests of neighbours.filter(Boolean).sort((a, b) => a.size - b.size)) {
    if (chosen.size >= TESTS_PER_MUTANT / 2) break;
    const shared = [...tests.keys()].filter((id) => own.has(id) && !chosen.has(id));
    for (const id of spread(shared, 2)) chosen.add(id);
  }
  const others = [...own.keys()].filter((id) => !chosen.has(id));
  return [...chosen, ...spread(others, TESTS_PER_MUTANT - chosen.size)];
}

/** An earlier mutant may have changed a kept syntax tree, so a failure counts only if the test passes without this one. */
async function failureUnder(mutant, test, hitLimit) {
  const attempt = async (activeMutant) => {
    Object.assign(stryker, { activeMutant, hitCount: 0, hitLimit });
    const failure = await failureOf(test);
    stryker.activeMutant = undefined;
    return failure;
  };
  const failure = await attempt(mutant);
  if (failure === undefined || (await attempt(undefined)) === undefined) return failure;
  process.emit("forget");
  if ((await attempt(undefined)) !== undefined) throw new Error(`Fails with no mutant: ${test.name}`);
  const again = await attempt(mutant);
  process.emit("forget");
  return again;
}

class Runner {
  #tests = [];
  #killers = [];

  capabilities() {
    return { reloadEnvironment: false };
  }

  async init() {
    this.#tests = await loadTests();
  }

  async dryRun() {
    const coverage = stryker.mutantCoverage ?? { static: {}, perTest: {} };
    const tests = [];
    const coverers = new Map();
    for (const [index, test] of this.#tests.entries()) {
      const id = String(index);
      stryker.currentTestId = id;
      const failure = await failureOf(test);
      const start = performance.now();
      await failureOf(test);
      const timeSpentMs = performance.now() - start;
      if (failure !== undefined) console.error(`Left out, as it fails in one bundle: ${test.name}: ${failure}`);
      if (failure !== undefined || timeSpentMs > SLOW_MS) continue;
      tests.push({ id, name: test.name, status: 0, timeSpentMs });
      for (const [mutant, hits] of Object.entries(coverage.perTest[id] ?? {})) {
        if (!coverers.has(mutant)) coverers.set(mutant, new Map());
        coverers.get(mutant).set(id, hits);
      }
    }
    stryker.currentTestId = undefined;
    const perTest = Object.fromEntries(tests.map(({ id }) => [id, {}]));
    for (const [mutant, hits] of coverers)
      for (const id of chooseTests(mutant, coverers)) perTest[id][mutant] = hits.get(id);
    return { status: "complete", tests, mutantCoverage: { static: coverage.static, perTest } };
  }

  async mutantRun({ activeMutant, testFilter = [], hitLimit }) {
    const ids = [...new Set([...this.#killers, ...testFilter])];
    // The limit is for the mutant's own tests: a recent killer may pass through it far more often.
    const limit = Math.max(hitLimit ?? 0, 200_000);
    for (const [index, id] of ids.entries()) {
      const failureMessage = await failureUnder(activeMutant.id, this.#tests[Number(id)], limit);
      if (failureMessage === undefined) continue;
      this.#killers = [id, ...this.#killers.filter((other) => other !== id)].slice(0, RECENT_KILLERS);
      return { status: "killed", killedBy: [id], failureMessage, nrOfTests: index + 1 };
    }
    return { status: "survived", nrOfTests: ids.length };
  }
}

export const strykerPlugins = [declareClassPlugin(PluginKind.TestRunner, "in-process", Runner)];
