import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import parser from "@typescript-eslint/parser";
import { Linter } from "eslint";
import ts from "typescript";
import hashcode from "../../src/index.ts";
import { run } from "./run.ts";

const compilerOptions = {
  strict: true,
  noUncheckedIndexedAccess: true,
  noImplicitOverride: true,
  skipLibCheck: true,
  noEmit: true,
  target: "es2022",
  module: "esnext",
  moduleResolution: "bundler",
  lib: ["es2023"],
  types: [],
};

/**
 * A TypeScript project in a temporary folder, made of `modules` (sources by name) and one more file, main.ts,
 * whose text each call gives. `typed` says whether the parser offers type information.
 */
export function createProject(modules) {
  const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "hashcode-types-")));
  const main = path.join(root, "main.ts");
  fs.symlinkSync(path.join(import.meta.dirname, "../../node_modules"), path.join(root, "node_modules"), "junction");
  fs.writeFileSync(path.join(root, "tsconfig.json"), JSON.stringify({ compilerOptions }));
  for (const [name, code] of Object.entries({ ...modules, main: "" })) {
    fs.writeFileSync(path.join(root, `${name}.ts`), code);
  }

  const parserOptions = { projectService: true, tsconfigRootDir: root, disallowAutomaticSingleRunInference: true };
  const configFor = ({ typed, preset = "recommended" }) => [
    { ...hashcode.configs[preset], files: ["**/*.ts"], languageOptions: { parser, ...(typed && { parserOptions }) } },
  ];
  const linter = new Linter({ cwd: root });
  const rulesOf = (messages) => messages.map(({ ruleId, message }) => ruleId?.replace("hashcode/", "") ?? message);

  return {
    verdict: (code, options) => rulesOf(linter.verify(code, configFor(options), main)),
    fix(code, options) {
      const { output, messages } = linter.verifyAndFix(code, configFor(options), main);
      return { output, remaining: rulesOf(messages) };
    },
    typeErrors(code) {
      const { program } = parser.parseForESLint(code, { ...parserOptions, filePath: main }).services;
      const diagnostics = program.getSemanticDiagnostics(program.getSourceFile(main));
      return diagnostics.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, " "));
    },
    /** The exports of main.ts and of the other modules. A module may import those before it. */
    run(code) {
      const loaded = {};
      for (const [name, source] of Object.entries({ ...modules, main: code })) {
        loaded[`./${name}`] = run(source, { modules: loaded }).exports;
      }
      return Object.assign({}, ...Object.values(loaded));
    },
    remove: () => fs.rmSync(root, { recursive: true }),
  };
}
