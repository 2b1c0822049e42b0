import type { Settings } from "../settings.js";
import { LIBRARIES } from "./index.js";
import type { Protocol } from "./library.js";

const BUILT_IN: readonly Protocol[] = [
  { equals: "equals", hashes: ["hashCode", "getHashCode", "HashCode", "GetHashCode"] },
  { equals: "Equals", hashes: ["GetHashCode", "HashCode", "getHashCode", "hashCode"] },
  ...LIBRARIES.flatMap(({ protocol }) => protocol ?? []),
];

/** A comparer, `equals(a, b)`, may also pair with this member. */
export const COMPARER_HASH = "hash";

/** A configured pair that shares its `equals` with another protocol extends it, and its hash is preferred. */
export function protocolsFor(settings: Settings): readonly Protocol[] {
  if (settings.protocols.length === 0) return BUILT_IN;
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
