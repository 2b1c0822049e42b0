import { readFileSync } from "node:fs";
import path from "node:path";
import parser from "@typescript-eslint/parser";
import { Linter } from "eslint";
import ts from "typescript";
import hashcode from "../../dist/index.js";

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

export function configFor(parserOptions = {}, preset = "recommended") {
  return [
    hashcode.configs[preset],
    {
      files: ["**/*.{js,mjs,cjs,ts}"],
      languageOptions: { parser, parserOptions },
      linterOptions: { noInlineConfig: true, reportUnusedDisableDirectives: "off" },
    },
  ];
}

/** The lines of the method, function or expression that starts on each line. */
function extentsByLine(sourceCode) {
  const extents = new Map();
  for (const step of sourceCode.traverse()) {
    if (step.kind !== 1) continue;
    const { loc, type } = step.target;
    if (type !== "Program" && !extents.has(loc.start.line)) extents.set(loc.start.line, loc.end.line);
  }
  return extents;
}

/** Lints one package with `recommended`. Throws if a file does not parse or a rule crashes. */
export function lintPackage({ name, version, folder, files }, { typed = false, labelledFiles = new Set() } = {}) {
  const paths = files.map((file) => path.join(folder, file));
  const config = configFor(typed ? { programs: [ts.createProgram(paths, COMPILER_OPTIONS)] } : {});
  const linter = new Linter({ cwd: folder });
  const extents = new Map();
  const reports = files.flatMap((file, index) => {
    const messages = linter.verify(readFileSync(paths[index], "utf8"), config, paths[index]);
    const fatal = messages.find((message) => message.fatal);
    if (fatal) throw new Error(`${name}/${file}:${fatal.line}: ${fatal.message}`);
    if (labelledFiles.has(file)) extents.set(file, extentsByLine(linter.getSourceCode()));
    return messages
      .filter(({ ruleId }) => ruleId?.startsWith("hashcode/"))
      .map(({ ruleId, line, message, fix }) => ({
        package: name,
        version,
        file,
        line,
        rule: ruleId.slice("hashcode/".length),
        message,
        fixable: Boolean(fix),
      }));
  });
  return { reports, lastLineOf: (file, line) => extents.get(file)?.get(line) ?? line };
}
