import { type File, isTypeScript } from "../../file.js";
import { memo } from "../../memo.js";

/** What new code may need, with the year of the syntax or of the library that has it. */
const SYNTAX: readonly (readonly [RegExp, number])[] = [
  [/\?[.?]/, 2020],
  [/\blet |\bconst /, 2015],
];
const LIBRARY: readonly (readonly [RegExp, number])[] = [
  [/Object\.(?:entries|values)\(/, 2017],
  [/Array\.from\(|Math\.imul\(|new (?:globalThis\.)?(?:Set|WeakMap)\b/, 2015],
];

/** The year of the standard library that tsconfig.json gives the file. */
export function libraryYear(file: File): number {
  if (!isTypeScript(file) && !isCheckedJavaScript(file)) return Infinity;
  const names = [file.project.compilerOption("lib") ?? file.project.compilerOption("target") ?? "esnext"].flat();
  const years = names.map((name) => {
    const [, edition] = /^es(\d+|next)/i.exec(typeof name === "string" ? name : "") ?? [];
    const number = Number(edition ?? 0);
    return Number.isNaN(number) ? Infinity : number >= 6 && number < 2015 ? number + 2009 : number;
  });
  return Math.max(...years);
}

export const isCheckedJavaScript = memo(
  (file: File): boolean =>
    !isTypeScript(file) &&
    (file.tokens.getAllComments().some(({ value }) => /^[\s*/]*@ts-check\b/.test(value)) ||
      file.project.compilerOption("checkJs") === true),
);

/** Whether the file's parser and its standard library have what these new lines use. */
export function fitsLanguage(file: File, lines: readonly string[]): boolean {
  const text = lines.join("\n");
  const has = (features: typeof SYNTAX, year: () => number): boolean =>
    features.every(([feature, since]) => !feature.test(text) || since <= year());
  return has(SYNTAX, () => syntaxYear(file)) && has(LIBRARY, () => libraryYear(file));
}

/** TypeScript compiles any syntax that it knows down to its target, and learnt `?.` late in version 3. */
function syntaxYear(file: File): number {
  if (isTypeScript(file)) return (file.project.versionOf("typescript") ?? Infinity) > 3 ? Infinity : 2019;
  return file.tokens.parserServices?.esTreeNodeToTSNodeMap ? Infinity : file.ecmaVersion;
}
