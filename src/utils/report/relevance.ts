import type { File } from "../file.js";
import { memo } from "../memo.js";
import { hasTypeInformation } from "../model/types/checker.js";

// Searches of the text that rule most files out, so that a rule need not even listen to them.

/** Something that a file must show for a rule to have anything to find in it. */
export type Sign = (file: File) => boolean;

export const mentionsEquality = memo(
  ({ source: { text }, settings }: File): boolean =>
    text.includes("quals") ||
    text.includes("Equa") ||
    text.includes("equiv(") ||
    settings.protocols.some(({ equals }) => text.includes(equals)),
);

/** Only types can show a collection that is defined elsewhere. */
export const mayHaveCollections = memo(
  (file: File): boolean => /(?:Map|Set|Dictionary|Bag)\b/.test(file.source.text) || hasTypeInformation(file),
);

export function mayHaveDictionaries({ source }: File): boolean {
  return /\{\}[;,\r\n]|Object\.create\(null|Record<|: string\]|\{\} as /.test(source.text);
}

export function mayHashText({ source }: File): boolean {
  return source.text.includes("charCodeAt");
}
