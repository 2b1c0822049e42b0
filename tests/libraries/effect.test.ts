import { expect, it } from "vitest";
import { EFFECT_3, using } from "../support/disk.ts";
import { EFFECT_CELL } from "../support/keys.ts";
import { verdict } from "../support/lint.ts";
import { run } from "../support/run.ts";

const IMPORTS = `import { Cache, Data, Effect, HashMap, HashSet, RcMap, ScopedCache, STM, TMap, TSet, TxHashMap, TxHashSet } from "effect";`;
const program = (body) => `${IMPORTS}
  let loads = 0;
  const options = { capacity: 9, timeToLive: "1 hour", idleTimeToLive: "1 hour", lookup: () => Effect.sync(() => ++loads) };
  export const result = Effect.runPromise(Effect.scoped(Effect.gen(function* () { ${body} })));`;
const resultOf = (code, effect) => run(code, { modules: { effect } }).exports.result;

it.each([
  ["Cache", "const c = yield* Cache.make(options); yield* c.get(KEY); return (yield* c.get(KEY)) === 1;"],
  ["ScopedCache", "const c = yield* ScopedCache.make(options); yield* c.get(KEY); return (yield* c.get(KEY)) === 1;"],
  ["RcMap", "const m = yield* RcMap.make(options); yield* RcMap.get(m, KEY); return (yield* RcMap.get(m, KEY)) === 1;"],
  ["TMap", "const m = yield* STM.commit(TMap.empty()); yield* TMap.set(m, KEY, 1); return yield* TMap.has(m, KEY);"],
  ["TSet", "const s = yield* TSet.make(KEY); return yield* TSet.has(s, KEY);"],
])("Effect 3's %s finds a Data value, and no new plain object", async (_, body) => {
  const [plain, data] = ["{ id: 1 }", "Data.struct({ id: 1 })"].map((key) => program(body.replaceAll("KEY", key)));
  expect([await resultOf(plain, "effect3"), await resultOf(data, "effect3")]).toEqual([false, true]);
  expect([...new Set(verdict(plain, EFFECT_3))]).toEqual(["no-identity-key"]);
  expect(verdict(data, EFFECT_3)).toEqual([]);
});

it.each([
  ["Cache", "const c = yield* Cache.make(options); yield* Cache.get(c, KEY); return yield* Cache.has(c, OTHER);"],
  ["RcMap", "const m = yield* RcMap.make(options); yield* RcMap.get(m, KEY); return yield* RcMap.has(m, OTHER);"],
  [
    "TxHashMap",
    "const m = yield* TxHashMap.empty(); yield* TxHashMap.set(m, KEY, 1); return yield* TxHashMap.has(m, OTHER);",
  ],
  ["TxHashSet", "const s = yield* TxHashSet.make(KEY); return yield* TxHashSet.has(s, OTHER);"],
])("Effect 4's %s finds a plain object by its contents, and takes text as a key", async (_, body) => {
  const keyed = (key, other) =>
    program(
      `const pair = (a: number, b: number) => \`\${a}\${b}\`; ${body}`.replace("KEY", key).replace("OTHER", other),
    );
  const [plain, text] = [keyed("{ id: 1 }", "{ id: 1 }"), keyed("pair(1, 12)", "pair(11, 2)")];
  expect([await resultOf(plain, "effect"), await resultOf(text, "effect")]).toEqual([true, true]);
  expect([plain, text].map((code) => verdict(code, using({ effect: "^4" })))).toEqual([
    [],
    ["no-ambiguous-string-key"],
  ]);
});

it("`toggle` may take a key out before it changes", () => {
  const code = `import { HashSet } from "effect/index";\n${EFFECT_CELL}
    const cell = new Cell(1, 2);
    let cells = HashSet.make(cell);
    cells = HashSet.toggle(cells, cell);
    cell.x = 3;
    console.log(HashSet.size(cells));`;
  expect(run(code, { modules: { effect: "effect3", "effect/index": "effect3" } }).printed).toEqual(["0"]);
  expect(verdict(code, EFFECT_3)).not.toContain("no-key-mutation");
  expect(verdict(code.replace("toggle", "add"), EFFECT_3)).toContain("no-key-mutation");
});
