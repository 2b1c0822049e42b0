import { createRequire } from "node:module";
import path from "node:path";
import ts from "typescript";

const require = createRequire(import.meta.url);

/**
 * Compiles and runs a program. Returns its exports and the lines that it printed.
 * `modules` replaces what an import resolves to, as in `{ effect: "effect3" }`; a value that is no string is the module.
 */
export function run(code, { modules = {} } = {}) {
  const compilerOptions = { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2022 };
  const { outputText } = ts.transpileModule(code, { compilerOptions });
  const printed = [];
  const module = { exports: {} };
  const load = (name) => (typeof modules[name] === "object" ? modules[name] : require(modules[name] ?? name));
  const console = { log: (...values) => printed.push(values.join(" ")) };
  new Function("exports", "module", "require", "console", `"use strict";${outputText}`)(
    module.exports,
    module,
    load,
    console,
  );
  return { exports: module.exports, printed };
}

const STRICT = {
  strict: true,
  noUncheckedIndexedAccess: true,
  noUnusedLocals: true,
  noImplicitOverride: true,
  noEmit: true,
  skipLibCheck: true,
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.ESNext,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  lib: ["lib.es2023.d.ts"],
  types: [],
};
const FILE = path.join(import.meta.dirname, "checked.ts");
const host = ts.createCompilerHost(STRICT);
const parsed = new Map();

/** The errors of a TypeScript module under the strictest options that a fix must satisfy. */
export function typeErrors(code) {
  const text = `${code}\ndeclare const console: { log(...values: unknown[]): void };\nexport type Console = typeof console;\n`;
  const getSourceFile = (name, version) => {
    if (path.resolve(name) === FILE) return ts.createSourceFile(name, text, version);
    if (!parsed.has(name)) parsed.set(name, host.getSourceFile(name, version));
    return parsed.get(name);
  };
  const program = ts.createProgram([FILE], STRICT, { ...host, getSourceFile });
  const file = program.getSourceFile(FILE);
  const diagnostics = [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)];
  return diagnostics.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, " "));
}
