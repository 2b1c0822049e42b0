import type { TSESLint } from "@typescript-eslint/utils";
import { protocolsFor } from "./libraries/members.js";
import { perFile } from "./memo.js";
import type { Settings } from "./settings.js";
import { escapeRegExp } from "./syntax/search.js";

/** One linted file. Everything the model learns about it is computed on demand and remembered under this object. */
export interface File {
  readonly source: Readonly<TSESLint.SourceCode>;
  readonly name: string;
  readonly settings: Settings;
  /** The year of the JavaScript that its parser accepts. */
  readonly ecmaVersion: number;
}

export const protocolsOf = perFile((file: File) => protocolsFor(file.settings));

const hashKeys = perFile((file: File) => new Set(protocolsOf(file).flatMap((protocol) => protocol.hashes)));

export function isHashKey(file: File, key: string): boolean {
  return hashKeys(file).has(key);
}

export function isEqualsKey(file: File, key: string): boolean {
  return protocolsOf(file).some((protocol) => protocol.equals === key);
}

const HASH_WORD = /[Hh]ash|HASH/g;

/** A global pattern for the word "hash" and for the configured hash members. */
export const hashWords = perFile(({ settings }: File): RegExp => {
  const configured = settings.protocols.map(({ hash }) => escapeRegExp(hash));
  return configured.length === 0 ? HASH_WORD : new RegExp([HASH_WORD.source, ...configured].join("|"), "g");
});

export const mentionsHash = perFile((file: File): boolean => file.source.text.search(hashWords(file)) >= 0);

export const isTypeScript = perFile(({ name, source }: File): boolean => {
  if (/\.[cm]?tsx?$/.test(name)) return true;
  if (/\.[cm]?jsx?$/.test(name)) return false;
  if (/\.(?:vue|svelte|html)$/.test(name)) return /<script[^>]*\slang=["']?tsx?\b/.test(source.text);
  // Text from standard input has no telling name.
  return /\w\??: (?:number|string|boolean|unknown)\b|\breadonly \w/.test(source.text);
});
