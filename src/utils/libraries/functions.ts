/** What library and built-in functions do, by their import path. */

export interface HashHelper {
  /** Hashes one value, the items of a list in order, an object's fields, or its arguments in order. */
  readonly takes: "value" | "items" | "fields" | "arguments";
  readonly returns: "int32" | "non-negative" | "unbounded";
  /** Where it hashes arrays and plain objects by identity. */
  readonly byIdentity?: "always" | "in Effect 3";
}

const ONE_VALUE: HashHelper = { takes: "value", returns: "int32" };
const ARGUMENTS: HashHelper = { takes: "arguments", returns: "int32" };

export const HASH_HELPERS: ReadonlyMap<string, HashHelper> = new Map([
  ["immutable.hash", { ...ONE_VALUE, byIdentity: "always" }],
  ["effect.Hash.hash", { ...ONE_VALUE, byIdentity: "in Effect 3" }],
  ["effect.Hash.string", ONE_VALUE],
  ["effect.Hash.number", ONE_VALUE],
  ["effect.Hash.optimize", ONE_VALUE],
  ["effect.Hash.random", { ...ONE_VALUE, byIdentity: "always" }],
  ["effect.Hash.combine", ARGUMENTS],
  ["effect.Hash.array", { takes: "items", returns: "int32", byIdentity: "in Effect 3" }],
  ["effect.Hash.structure", { takes: "fields", returns: "int32" }],
  ["effect.Hash.structureKeys", { takes: "fields", returns: "int32" }],
  ["prelude.getHashCode", ONE_VALUE],
  ["prelude.stringHashCode", ONE_VALUE],
  ["prelude.fieldsHashCode", { takes: "arguments", returns: "unbounded" }],
  ["esfx.rawHash", { ...ONE_VALUE, byIdentity: "always" }],
  ["esfx.defaultEqualer.hash", { ...ONE_VALUE, byIdentity: "always" }],
  ["esfx.Equaler.defaultEqualer.hash", { ...ONE_VALUE, byIdentity: "always" }],
  ["esfx.tupleEqualer.hash", { takes: "items", returns: "int32" }],
  ["esfx.combineHashes", ARGUMENTS],
  ["antlr.MurmurHash.update", ARGUMENTS],
  ["antlr.MurmurHash.updateFromComparable", ARGUMENTS],
  ["antlr.MurmurHash.finish", ARGUMENTS],
  ["tstl.hash", { takes: "arguments", returns: "non-negative", byIdentity: "always" }],
]);

/** Gives every object its own remembered number. */
export const IDENTITY_HASH = "effect.Hash.random";

export interface Export {
  readonly from: string;
  readonly name: string;
  /** A member of that export, as in `Hash.hash`. */
  readonly member?: string;
}

export const EFFECT_HASH: Export = { from: "effect", name: "Hash", member: "hash" };
const ESFX_HASH: Export = { from: "@esfx/equatable", name: "defaultEqualer", member: "hash" };

/** Equality functions, each with the hash function that agrees with it. */
export const EQUALITY_HELPERS: ReadonlyMap<string, Export> = new Map([
  ["immutable.is", { from: "immutable", name: "hash" }],
  ["effect.Equal.equals", EFFECT_HASH],
  ["prelude.areEqual", { from: "prelude-ts", name: "getHashCode" }],
  ["esfx.defaultEqualer.equals", ESFX_HASH],
  ["esfx.Equaler.defaultEqualer.equals", ESFX_HASH],
]);

/** Functions that compare arrays and plain objects by their contents. */
export const DEEP_EQUALITY =
  /^"(?:lodash(?:-es)?|underscore|ramda|es-toolkit|remeda|(?:node:)?util)"\.(?:default\.)?(?:isEqual|equals|isDeepEqual|isDeepStrictEqual)$|^"(?:lodash[./]is[Ee]qual|fast-deep-equal|deep-equal|dequal)"/;

/** Functions that only pass values along, which the model sees through. */
export const PLUMBING: ReadonlyMap<string, "pipe" | "cache" | "last argument"> = new Map([
  ["effect.pipe", "pipe"],
  ["effect.Function.pipe", "pipe"],
  ["effect.Hash.cached", "cache"],
  ["effect.Function.dual", "last argument"],
  ["effect.Equivalence.make", "last argument"],
  ["Object.freeze", "last argument"],
]);

/** Two-argument functions that also come curried, as `f(second)(first)`. */
export const DATA_LAST: ReadonlySet<string> = new Set(["effect.Hash.combine"]);

/** Functions whose result lists the same items as their argument. */
export const LIST_COPIES: ReadonlySet<string> = new Set(["Array.from", "effect.Array.fromIterable"]);

export const VOLATILE: ReadonlyMap<string, "the clock" | "randomness"> = new Map([
  ["Date.now", "the clock"],
  ["Date", "the clock"],
  ["new Date", "the clock"],
  ["performance.now", "the clock"],
  ["process.hrtime", "the clock"],
  ["process.hrtime.bigint", "the clock"],
  ["process.uptime", "the clock"],
  ["Math.random", "randomness"],
  ["crypto.randomUUID", "randomness"],
  ["crypto.getRandomValues", "randomness"],
  ["crypto.randomInt", "randomness"],
  ["crypto.randomBytes", "randomness"],
]);

/** Node's modules that hold the same functions as a global. */
export const GLOBAL_MODULES: ReadonlyMap<string, string> = new Map([
  ["crypto", "crypto"],
  ["node:crypto", "crypto"],
  ["node:process", "process"],
  ["perf_hooks", "globalThis"],
  ["node:perf_hooks", "globalThis"],
]);
