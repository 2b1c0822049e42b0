import fc from "fast-check";
import { Set as ValueSet } from "immutable";
import { expect, it, vi } from "vitest";
import { fixAll, runAll } from "../../support/programs.ts";
import { projects, writeProject } from "./write-project.ts";

const RUNS = Number(process.env.GENERATED_RUNS ?? 300);

vi.stubGlobal("COLLATION", { sensitivity: "base" });

/** What a run of the project shows. Pairs of values are named by their positions. */
function examine(files) {
  const { Key, Sub, values, observe, write } = runAll(files);
  const [as, bs, cs] = values();
  const make = (Class) => as.flatMap((a) => bs.flatMap((b) => cs.map((c) => new Class(a, b, c))));
  const keys = [...make(Key), ...(Sub ? make(Sub) : [])];
  const copies = [...make(Key), ...(Sub ? make(Sub) : [])];
  // Without a hash, a collection tells all objects apart.
  const hashesOf = (some, offset) => some.map((key, index) => key.hashCode?.() ?? `object ${index + offset}`);
  const [own, theirs] = [hashesOf(keys, 0), hashesOf(copies, keys.length)];
  const [broken, apart] = [new Set(), new Map()];
  for (const [i, key] of keys.entries())
    for (const [j, copy] of copies.entries()) {
      const isEqual = key.equals(copy) && copy.equals(key);
      if (isEqual && own[i] !== theirs[j]) broken.add(`${i} ${j}`);
      else if (key.constructor === copy.constructor && !key.equals(copy) && own[i] !== theirs[j])
        apart.set(`${i} ${j}`, i % cs.length !== j % cs.length);
    }
  return { broken, apart, observed: observe?.(make(Key)), survivesWrite: write && survives(make(Key), write) };
}

function survives(keys, write) {
  const set = ValueSet([...keys.slice(0, 1), ...Array.from({ length: 12 }, (_, index) => index)]);
  write(keys[0], keys[1]);
  return set.has(keys[0]);
}

it(`--fix does no harm to ${RUNS} projects of several files`, { timeout: 120_000 + 300 * RUNS }, () => {
  let changed = 0;
  const property = fc.property(projects, (spec) => {
    const files = writeProject(spec);
    const fixed = fixAll(files);
    const key = `key.${spec.language}`;
    if (Object.keys(files).every((name) => fixed[name] === files[name])) return;
    const [before, after] = [examine(files), examine(fixed)];
    const shown = Object.values(fixed).join("\n");
    // A hash that was broken may have been right for some pairs by chance.
    const isMended =
      fixed[key] !== files[key] && spec.part === "sound" && spec.subclass === "none" && spec.compared === "abc";
    if (before.broken.size === 0 || isMended) expect([...after.broken], `lawful\n${shown}`).toEqual([]);
    if (before.survivesWrite) expect(after.survivesWrite, `no wider\n${shown}`).toBe(true);
    if (fixed[key] === files[key]) return;
    changed++;
    // Mending a nested hash changes this one too, so the class's own fix is judged with the other files mended.
    const old = examine({ ...fixed, [key]: files[key] });
    // A field that is written, or that equals ignores, is itself the fault and may go.
    const isAtFault = spec.writer !== "none" || spec.compared === "ab";
    const lost = [...old.apart].filter(([pair, differsInC]) => !after.apart.has(pair) && !(differsInC && isAtFault));
    expect(lost, `no weaker\n${shown}`).toEqual([]);
    expect(after.observed, `unobserved\n${shown}`).toEqual(old.observed);
  });
  fc.assert(property, { numRuns: RUNS, seed: 1 });
  // Safety is not won by withdrawing fixes.
  expect(changed).toBeGreaterThan(RUNS / 8);
  console.log(`${changed} of ${RUNS} classes were fixed`);
});
