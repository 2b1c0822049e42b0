import { type File, mentionsHash } from "../file.js";
import { memo } from "../memo.js";
import { KEYED_CALL, mentionsLibrary } from "../sites/calls.js";
import { mayHaveDictionaries } from "../sites/key-sites.js";

// Searches of the text that rule most files out, so that a rule need not even listen to them.

/** Something that a file must show for a rule to have anything to find in it. */
export type Sign = (file: File) => boolean;

export const mentionsEquality = memo(
  ({ source: { text }, settings }: File): boolean =>
    text.includes("quals") ||
    text.includes("Equa") ||
    /\beq(?:uiv)?\s*[(:=]/.test(text) ||
    settings.protocols.some(({ equals }) => text.includes(equals)),
);

/** A collection may be imported, so its operations are the sign. */
export const mayHaveCollections = memo(
  (file: File): boolean => file.source.text.search(KEYED_CALL) >= 0 || mentionsLibrary(file),
);

export const makesNativeCollection = memo(({ source }: File): boolean => /new (?:Map|Set)/.test(source.text));

export const mayHaveKeys = memo(
  (file: File): boolean =>
    mayHaveCollections(file) ||
    mayHaveDictionaries(file) ||
    mentionsHash(file) ||
    makesNativeCollection(file) ||
    file.source.text.includes("key={"),
);

export function mayStringify({ source }: File): boolean {
  return source.text.includes("JSON.stringify(");
}

export function mayHashText({ source }: File): boolean {
  return source.text.includes("charCodeAt");
}
