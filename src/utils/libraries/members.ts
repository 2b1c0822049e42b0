import type { Settings } from "../settings.js";

/** A pair of members that a collection calls. A symbol key is written as its path in brackets. */
export interface Protocol {
  readonly equals: string;
  /** The accepted hash members; a fix writes the first. */
  readonly hashes: readonly [string, ...string[]];
  /** The one library that uses this protocol. */
  readonly library?: string;
}

const BUILT_IN: readonly Protocol[] = [
  { equals: "equals", hashes: ["hashCode", "getHashCode", "HashCode", "GetHashCode"] },
  { equals: "Equals", hashes: ["GetHashCode", "HashCode", "getHashCode", "hashCode"] },
  { equals: "[effect.Equal.symbol]", hashes: ["[effect.Hash.symbol]"], library: "effect" },
  { equals: "[esfx.Equatable.equals]", hashes: ["[esfx.Equatable.hash]"], library: "esfx" },
];

/** A comparer, `equals(a, b)`, may also pair with this member. */
export const COMPARER_HASH = "hash";

/** What `Symbol.for(...)` or a plain string key stands for. */
export const REGISTERED_SYMBOLS: ReadonlyMap<string, string> = new Map([
  ["effect/Hash", "[effect.Hash.symbol]"],
  ["effect/Equal", "[effect.Equal.symbol]"],
  ["~effect/Hash", "[effect.Hash.symbol]"],
  ["~effect/Equal", "[effect.Equal.symbol]"],
]);

/** A configured pair that shares its `equals` with another protocol extends it, and its hash is preferred. */
export function protocolsFor(settings: Settings): readonly Protocol[] {
  const protocols = new Map(BUILT_IN.map((protocol) => [protocol.equals, protocol]));
  for (const { equals, hash } of settings.protocols) {
    protocols.set(equals, { equals, hashes: [hash, ...(protocols.get(equals)?.hashes ?? [])] });
  }
  return [...protocols.values()];
}

/** A member key as a message shows it. */
export function displayKey(key: string): string {
  return key.replace(/^\[\w+\./, "[");
}
