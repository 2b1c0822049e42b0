import { declareClassPlugin, PluginKind } from "@stryker-mutator/api/plugin";
import { loadTests } from "./bundle.js";

// A Stryker test runner that keeps the tests loaded between mutants. Nearly every test runs the model,
// so running all that cover a mutant would take many hours: each gets only some, and the score is a lower bound.

const TESTS_PER_MUTANT = Number(process.env.TESTS_PER_MUTANT ?? 24);
/** A test that killed one mutant is likely to kill its neighbours. */
const RECENT_KILLERS = 4;
const SLOW_MS = 400;

const stryker = (globalThis.__stryker__ ??= {});

function failureOf(test) {
  try {
    test.body();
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
      const failure = failureOf(test);
      const start = performance.now();
      failureOf(test);
      const timeSpentMs = performance.now() - start;
      if (failure !== undefined) console.error(`Left out, as it fails in one bundle: ${test.name}: ${failure}`);
      if (failure !== undefined || timeSpentMs > SLOW_MS) continue;
      tests.push({ id, name: test.name, status: 0, timeSpentMs });
      for (const [mutant, hits] of Object.entries(coverage.perTest[id] ?? {})) {
        coverers
          .set(mutant, coverers.get(mutant) ?? [])
          .get(mutant)
          .push([id, hits]);
      }
    }
    stryker.currentTestId = undefined;
    const perTest = Object.fromEntries(tests.map(({ id }) => [id, {}]));
    for (const [mutant, all] of coverers)
      for (const [id, hits] of spread(all, TESTS_PER_MUTANT)) perTest[id][mutant] = hits;
    return { status: "complete", tests, mutantCoverage: { static: coverage.static, perTest } };
  }

  async mutantRun({ activeMutant, testFilter = [], hitLimit }) {
    const ids = [...new Set([...this.#killers, ...testFilter])];
    stryker.activeMutant = activeMutant.id;
    try {
      for (const [index, id] of ids.entries()) {
        // The limit is for the mutant's own tests: a recent killer may pass through it far more often.
        Object.assign(stryker, { hitCount: 0, hitLimit: Math.max(hitLimit ?? 0, 200_000) });
        const failureMessage = failureOf(this.#tests[Number(id)]);
        if (failureMessage === undefined) continue;
        this.#killers = [id, ...this.#killers.filter((other) => other !== id)].slice(0, RECENT_KILLERS);
        return { status: "killed", killedBy: [id], failureMessage, nrOfTests: index + 1 };
      }
      return { status: "survived", nrOfTests: ids.length };
    } finally {
      stryker.activeMutant = undefined;
    }
  }
}

export const strykerPlugins = [declareClassPlugin(PluginKind.TestRunner, "in-process", Runner)];
