import { type File, mentionsHash } from "../file.js";
import { perFile } from "../memo.js";
import { hasTypeInformation } from "../model/types/checker.js";

// Searches of the text that rule most files out, so that a rule need not even listen to them.

const mentionsEquality = perFile(
  ({ source: { text }, settings }: File): boolean =>
    text.includes("quals") || text.includes("Equa") || settings.protocols.some(({ equals }) => text.includes(equals)),
);

/** Only types can show a collection that is defined elsewhere. */
const mayHaveCollections = perFile(
  (file: File): boolean => /(?:Map|Set|Dictionary|Bag)\b/.test(file.source.text) || hasTypeInformation(file),
);

const DICTIONARY = /\{\}[;,\r\n]|Object\.create\(null|Record<|: string\]|\{\} as /;

/** What a file must show for a rule to have anything to find in it. */
export const SIGNS = {
  hashes: mentionsHash,
  equality: mentionsEquality,
  collections: mayHaveCollections,
  hashedText: (file: File): boolean => file.source.text.includes("charCodeAt"),
  dictionaries: (file: File): boolean => DICTIONARY.test(file.source.text),
} as const;

export type Sign = keyof typeof SIGNS;
