import type { Collision } from "./facts/mixing/collisions.js";
import type { File } from "./file.js";
import type { Node } from "./syntax/nodes.js";

// Pieces of messages that several rules share.

export const USE_CHAIN = "Rewrite the hash as a `31 * h + c` chain.";

const MAX_NAMES = 6;
const MAX_QUOTE = 48;

/** "`a`", "`a` and `b`", "`a`, `b` and `c`". */
export function listNames(names: Iterable<string>): string {
  const all = [...new Set(names)].map((name) => `\`${name}\``);
  return listWords(all.length > MAX_NAMES * 2 ? [...all.slice(0, MAX_NAMES), `${all.length - MAX_NAMES} more`] : all);
}

export function listWords(words: readonly string[]): string {
  return words.length < 2 ? words.join("") : `${words.slice(0, -1).join(", ")} and ${words.at(-1)}`;
}

/** A node's code on one line, cut short if it is long. */
export function quote({ source }: File, node: Node): string {
  const text = source.getText(node).replace(/\s+/g, " ");
  return `\`${text.length > MAX_QUOTE ? `${text.slice(0, MAX_QUOTE)}…` : text}\``;
}

export function lineOf(node: Node): string {
  return String(node.loc.start.line);
}

/** "(1, 2) and (2, 1) collide; a 100 × 100 grid gets 128 hashes". */
export function describeCollision({ first, second, distinct }: Collision): string {
  const grid =
    distinct === undefined ? "" : `; a 100 × 100 grid gets ${String(distinct).replace(/\B(?=\d{3}$)/, ",")} hashes`;
  return `${first} and ${second} collide${grid}`;
}
