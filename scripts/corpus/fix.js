import assert from "node:assert/strict";
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { Linter } from "eslint";
import ts from "typescript";
import { RUNS } from "./fixed-runs.js";
import { COMPILER_OPTIONS, configFor } from "./lint.js";
import { loadPackages, readJson } from "./packages.js";

// Applies --fix to a copy of each package, and checks that no file is the worse for it.

function fixFiles(folder, files) {
  const linter = new Linter({ cwd: folder });
  const config = configFor();
  return files.flatMap((file) => {
    const filename = path.join(folder, file);
    const { output, fixed, messages } = linter.verifyAndFix(readFileSync(filename, "utf8"), config, filename);
    assert(!messages.some(({ fatal }) => fatal), `${filename} does not parse`);
    if (!fixed) return [];
    assert(!linter.verifyAndFix(output, config, filename).fixed, `A second run changes ${filename}`);
    return [{ filename, output }];
  });
}

/** The type errors in these files, by their text. JavaScript is checked too, but not strictly. */
function typeErrors(filenames) {
  const isTypeScript = filenames.some((filename) => filename.endsWith(".ts"));
  const strictness = {
    strict: isTypeScript,
    noUncheckedIndexedAccess: isTypeScript,
    noUnusedLocals: isTypeScript,
    noImplicitOverride: isTypeScript,
  };
  const program = ts.createProgram(filenames, { ...COMPILER_OPTIONS, checkJs: true, ...strictness });
  const diagnostics = filenames.flatMap((filename) => program.getSemanticDiagnostics(program.getSourceFile(filename)));
  return diagnostics.map(({ file, code, messageText, start, length }) => {
    const underlined = file.text.slice(start, start + length).split("\n")[0];
    return `${file.fileName}: TS${code} at ${underlined}: ${ts.flattenDiagnosticMessageText(messageText, " ")}`;
  });
}

/** A hash repeats what equals reads. In JavaScript that the checker rejects already, it repeats the error with it. */
const MAY_REPEAT = /\.js: TS/;

function newErrors(before, after) {
  const remaining = [...before];
  return after.filter((error) => {
    const index = remaining.indexOf(error);
    if (index >= 0 && !MAY_REPEAT.test(error)) remaining.splice(index, 1);
    return index < 0;
  });
}

for (const { name, folder, files } of loadPackages([
  ...readJson("packages.json"),
  ...readJson("further-packages.json"),
])) {
  // Beside the original, so that the copy resolves its imports the same way.
  const copy = mkdtempSync(`${folder}-fixed-`);
  try {
    cpSync(folder, copy, { recursive: true });
    const fixes = fixFiles(copy, files);
    const filenames = fixes.map(({ filename }) => filename);
    const before = typeErrors(filenames);
    for (const { filename, output } of fixes) writeFileSync(filename, output);
    const after = typeErrors(filenames);
    assert.deepEqual(newErrors(before, after), [], `${name} gains type errors`);
    console.log(
      `${name}: ${fixes.length} of ${files.length} files fixed; all parse, none gains a type error or changes again`,
    );
    if (after.length > before.length) console.log(`  repeats of errors that it had: ${after.length - before.length}`);
    for (const line of (await RUNS[name]?.(folder, copy)) ?? []) console.log(`  ${line}`);
  } finally {
    rmSync(copy, { recursive: true, force: true });
  }
}
