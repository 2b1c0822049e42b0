import assert from "node:assert/strict";
import { createRequire } from "node:module";
import path from "node:path";
import { build } from "esbuild";
import { Set as ValueSet } from "immutable";

/** Compiles a package from its source, and loads it. */
async function load(folder, entry) {
  const tsconfigRaw = { compilerOptions: { useDefineForClassFields: false } };
  const options = {
    bundle: true,
    write: false,
    format: "cjs",
    platform: "node",
    packages: "external",
    logLevel: "error",
    tsconfigRaw,
  };
  const { outputFiles } = await build({ ...options, entryPoints: [path.join(folder, entry)] });
  const module = { exports: {} };
  new Function("module", "require", outputFiles[0].text)(module, createRequire(import.meta.url));
  return module.exports;
}

const VALUES = 200;

/** How many of the values are found again in a set, by an equal value made afresh. */
function foundAgain(make) {
  const indexes = Array.from({ length: VALUES }, (_, index) => index);
  const set = ValueSet(indexes.map(make));
  return indexes.filter((index) => set.has(make(index))).length;
}

function compare(makersFor, original, fixed) {
  return Object.entries(makersFor(fixed)).map(([name, make]) => {
    for (let index = 0; index < VALUES; index++) assert.equal(make(index).hashCode(), make(index).hashCode(), name);
    assert.equal(foundAgain(make), VALUES, name);
    return `${name}: equal values hash alike; keys found ${foundAgain(makersFor(original)[name])} before, ${VALUES} after`;
  });
}

function jodaValues({ Clock, Instant, LocalDateTime, OffsetDateTime, OffsetTime, ZoneOffset }) {
  const offset = (index) => ZoneOffset.ofTotalSeconds(index * 60);
  const moment = (index) => LocalDateTime.of(2020, 1, 1, 0, 0).plusMinutes(index * 997);
  return {
    LocalDateTime: moment,
    OffsetDateTime: (index) => OffsetDateTime.of(moment(index), offset(index)),
    OffsetTime: (index) => OffsetTime.of(moment(index).toLocalTime(), offset(index)),
    FixedClock: (index) => Clock.fixed(Instant.ofEpochSecond(index), offset(index)),
    SystemClock: (index) => Clock.system(offset(index)),
  };
}

/** What is run of a package, as it was and as fixed. Each gives lines to print, and throws if the fix did harm. */
export const RUNS = {
  async "@js-joda/core"(folder, copy) {
    return compare(jodaValues, await load(folder, "src/js-joda.js"), await load(copy, "src/js-joda.js"));
  },
  async "prelude-ts"(folder, copy) {
    const [original, fixed] = [await load(folder, "src/index.ts"), await load(copy, "src/index.ts")];
    const longHash = ({ Vector }) => Vector.ofIterable(Array.from({ length: 207 }, (_, index) => index + 1)).hashCode();
    assert(Number.isFinite(longHash(fixed)));
    return [
      ...compare(({ Vector }) => ({ Vector: (index) => Vector.of(index, index + 1, 7) }), original, fixed),
      `hash of a 207-element Vector: ${longHash(original)} before, ${longHash(fixed)} after`,
    ];
  },
};
