import { readdirSync, readFileSync } from "node:fs";
import { JestAsymmetricMatchers, JestChaiExpect, JestExtend } from "@vitest/expect";
import * as chai from "chai";

// As much of vitest as the tests use, collecting them into a list instead of running them.

for (const plugin of [JestExtend, JestChaiExpect, JestAsymmetricMatchers]) chai.use(plugin);

const snapshots = new Set(
  readdirSync("tests", { recursive: true })
    .filter((file) => file.endsWith(".snap"))
    .flatMap((file) => {
      const stored = {};
      new Function("exports", readFileSync(`tests/${file}`, "utf8"))(stored);
      return Object.values(stored).map((text) => text.trim());
    }),
);

// Text passes if it is in any snapshot, which can only let a mutant survive.
chai.Assertion.addMethod("toMatchSnapshot", function () {
  this.assert(snapshots.has(`"${this._obj}"`), "expected #{this} to be in a snapshot");
});

export const { expect } = chai;
export const tests = [];

function withEach(define) {
  const each = (rows) => (name, body) => {
    for (const row of rows) {
      const values = Array.isArray(row) ? row : [row];
      define(`${name} [${String(values[0]).slice(0, 60)}]`, () => body(...values));
    }
  };
  return Object.assign(define, { each });
}

export const it = withEach((name, ...rest) =>
  tests.push({ name, body: rest.find((arg) => typeof arg === "function") }),
);
export { it as test };
export const describe = withEach((_name, body) => body());
export const afterAll = (cleanUp) => process.once("exit", cleanUp);
