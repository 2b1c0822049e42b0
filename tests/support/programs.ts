import fs from "node:fs";
import path from "node:path";
import { Linter } from "eslint";
import ts from "typescript";
import { onDisk } from "./disk.ts";
import { configFor } from "./lint.ts";
import { run } from "./run.ts";

// Whole projects, given as sources by file name.

const isSource = (name) => /\.[cm]?[jt]sx?$/.test(name);
const sourcesOf = (files) => Object.keys(files).filter(isSource);

function eachFile(files, options, act) {
  return onDisk(files, (cwd) => {
    const linter = new Linter({ cwd });
    const entryOf = (name) => [
      name,
      act(linter, files[name], configFor({ ...options, filename: name }), path.join(cwd, name)),
    ];
    return Object.fromEntries(sourcesOf(files).map(entryOf));
  });
}

/** The project after `--fix`. */
export function fixAll(files, options) {
  return { ...files, ...eachFile(files, options, (linter, ...args) => linter.verifyAndFix(...args).output) };
}

/** The project after each suggestion, applied alone. */
export function afterEachSuggestion(files, options) {
  return Object.entries(eachFile(files, options, (linter, ...args) => linter.verify(...args))).flatMap(
    ([name, messages]) =>
      messages
        .flatMap(({ suggestions = [] }) => suggestions)
        .map(({ fix }) => ({
          ...files,
          [name]: files[name].slice(0, fix.range[0]) + fix.text + files[name].slice(fix.range[1]),
        })),
  );
}

const STRICT = {
  strict: true,
  target: "es2022",
  lib: ["es2022"],
  module: "esnext",
  moduleResolution: "bundler",
  types: [],
  allowJs: true,
  noEmit: true,
  noUnusedLocals: true,
  noImplicitOverride: true,
  skipLibCheck: true,
  ignoreDeprecations: "6.0",
};
const parsed = new Map();

/** Under strict options and those of the project's tsconfig.json. */
export function projectErrors(files) {
  return onDisk(files, (root) => {
    fs.symlinkSync(path.join(import.meta.dirname, "../../node_modules"), path.join(root, "node_modules"), "junction");
    const { options } = ts.convertCompilerOptionsFromJson(
      { ...STRICT, ...files["tsconfig.json"]?.compilerOptions },
      root,
    );
    const host = ts.createCompilerHost(options);
    const getSourceFile = (name, version) => {
      if (name.startsWith(root)) return host.getSourceFile(name, version);
      if (!parsed.has(name)) parsed.set(name, host.getSourceFile(name, version));
      return parsed.get(name);
    };
    const names = sourcesOf(files).map((name) => path.join(root, name));
    const program = ts.createProgram(names, options, { ...host, getSourceFile });
    return names
      .map((name) => program.getSourceFile(name))
      .flatMap((file) => [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)])
      .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, " "));
  });
}

/** Runs the files of one folder in order, and gives all that they export. A file may import those before it. */
export function runAll(files) {
  const modules = {};
  for (const name of sourcesOf(files)) {
    const specifier = `./${name.replace(/\.\w+$/, "")}`;
    modules[specifier] = modules[`${specifier}.js`] = run(files[name], { modules }).exports;
  }
  return Object.assign({}, ...Object.values(modules));
}
