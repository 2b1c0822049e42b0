import path from "node:path";
import parser from "@typescript-eslint/parser";
import { Linter } from "eslint";
import ts from "typescript";
import hashcode from "../../dist/index.js";
import { readSource } from "./packages.js";

export const COMPILER_OPTIONS = {
  allowJs: true,
  noEmit: true,
  strict: true,
  skipLibCheck: true,
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.ESNext,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  types: [],
};

/** It has a `return` outside any function, which only TypeScript's parser lets by. */
const MALFORMED = "**/loaders/glTF/imageLoader.js";

/** Without types, JavaScript keeps ESLint's own parser. */
export function configFor(parserOptions = {}, preset = "recommended") {
  return [
    hashcode.configs[preset],
    { linterOptions: { noInlineConfig: true, reportUnusedDisableDirectives: "off" } },
    {
      files: parserOptions.programs ? ["**/*.{js,mjs,cjs,ts}"] : ["**/*.ts", MALFORMED],
      languageOptions: { parser, parserOptions: { jsDocParsingMode: "none", ...parserOptions } },
    },
  ];
}

/** Lints one package with `recommended`, as a project on disk. Throws if a file does not parse or a rule crashes. */
export function lintPackage(pkg, { typed = false } = {}) {
  const paths = pkg.files.map((file) => path.join(pkg.folder, file));
  const config = configFor(typed ? { programs: [ts.createProgram(paths, COMPILER_OPTIONS)] } : {});
  const linter = new Linter({ cwd: pkg.folder });
  return pkg.files.flatMap((file, index) => {
    const messages = linter.verify(readSource(pkg, file), config, paths[index]);
    const fatal = messages.find((message) => message.fatal);
    if (fatal) throw new Error(`${pkg.name}/${file}:${fatal.line}: ${fatal.message}`);
    return messages
      .filter(({ ruleId }) => ruleId?.startsWith("hashcode/"))
      .map(({ ruleId, messageId, line, message, fix, suggestions = [] }) => ({
        package: pkg.name,
        file,
        line,
        rule: ruleId.slice("hashcode/".length),
        messageId,
        message,
        fixable: Boolean(fix),
        suggestions,
      }));
  });
}

/** The text that `--fix` gives each of these files, where it differs. Writes nothing. */
export function fixFiles(pkg, files) {
  const linter = new Linter({ cwd: pkg.folder });
  const config = configFor();
  return new Map(
    files.flatMap((file) => {
      const { output, fixed } = linter.verifyAndFix(readSource(pkg, file), config, path.join(pkg.folder, file));
      return fixed ? [[file, output]] : [];
    }),
  );
}

/** Why this text does not parse as the file, if it does not. */
export function parseError(pkg, file, text) {
  const config = configFor().slice(1);
  const messages = new Linter({ cwd: pkg.folder }).verify(text, config, path.join(pkg.folder, file));
  return messages.find(({ fatal }) => fatal)?.message;
}
