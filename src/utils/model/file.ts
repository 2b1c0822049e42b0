import type { TSESLint } from "@typescript-eslint/utils";
import { memo } from "../memo.js";
import { protocolsFor } from "../protocols/members.js";
import type { Settings } from "../settings.js";

/** One linted file. Everything the model learns about it is computed on demand and remembered under this object. */
export interface File {
  readonly source: Readonly<TSESLint.SourceCode>;
  readonly name: string;
  readonly settings: Settings;
  /** The year of the JavaScript that its parser accepts. */
  readonly ecmaVersion: number;
}

export const protocolsOf = memo((file: File) => protocolsFor(file.settings));

const hashKeys = memo((file: File) => new Set(protocolsOf(file).flatMap((protocol) => protocol.hashes)));

export function isHashKey(file: File, key: string): boolean {
  return hashKeys(file).has(key);
}

export function isEqualsKey(file: File, key: string): boolean {
  return protocolsOf(file).some((protocol) => protocol.equals === key);
}

export const mentionsHash = memo(
  ({ source, settings }: File): boolean =>
    /[Hh]ash|HASH/.test(source.text) || settings.protocols.some(({ hash }) => source.text.includes(hash)),
);

export const isTypeScript = memo(({ name, source }: File): boolean => {
  if (/\.[cm]?tsx?$/.test(name)) return true;
  if (/\.[cm]?jsx?$/.test(name)) return false;
  if (/\.(?:vue|svelte|html)$/.test(name)) return /<script[^>]*\slang=["']?tsx?\b/.test(source.text);
  // Text from standard input has no telling name.
  return /\w\??: (?:number|string|boolean|unknown)\b|\breadonly \w/.test(source.text);
});
