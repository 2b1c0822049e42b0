import { type File, isTypeScript } from "../../file.js";

/** Whether the parser that read a JavaScript file would accept these new lines. */
export function fitsLanguage(file: File, lines: readonly string[]): boolean {
  const { ecmaVersion, tokens } = file;
  if (isTypeScript(file) || tokens.parserServices?.esTreeNodeToTSNodeMap) return true;
  return ecmaVersion >= (lines.some((line) => /\?[.?]/.test(line)) ? 2020 : 2015);
}
