import path from "node:path";
import ts from "typescript";
import { dependentsOf } from "./dependents.js";
import { COMPILER_OPTIONS } from "./lint.js";

/** JavaScript is checked too, but not strictly. */
function optionsFor({ files }) {
  const strict = files.some((file) => file.endsWith(".ts"));
  const checks = { strict, noUncheckedIndexedAccess: strict, noUnusedLocals: strict, noImplicitOverride: strict };
  return { ...COMPILER_OPTIONS, checkJs: true, ...checks };
}

const parsed = new Map();

/** A host that reads the edited files from memory, and parses each other file once for all programs. */
function hostFor(options, folder, edits) {
  const host = ts.createCompilerHost(options);
  const getSourceFile = (filename, version) => {
    const edited = edits.get(path.relative(folder, filename).replaceAll(path.sep, "/"));
    if (edited !== undefined) return ts.createSourceFile(filename, edited, version);
    const key = `${options.strict} ${filename}`;
    if (!parsed.has(key)) parsed.set(key, host.getSourceFile(filename, version));
    return parsed.get(key);
  };
  return { ...host, getSourceFile };
}

function errorsIn(program, { folder }, file) {
  const source = program.getSourceFile(path.join(folder, file));
  return program.getSemanticDiagnostics(source).map(({ code, messageText, start, length }) => {
    const underlined = source.text.slice(start, start + length).split("\n")[0];
    return `${file}: TS${code} at ${underlined}: ${ts.flattenDiagnosticMessageText(messageText, " ")}`;
  });
}

/** A hash repeats what equals reads. In JavaScript that the checker rejects already, it repeats the error with it. */
const MAY_REPEAT = /\.m?js: TS/;

/** Its words for such an error list members and unions, which change with any new member. */
const withoutWords = (error) => (MAY_REPEAT.test(error) ? error.split(": ").slice(0, 2).join(": ") : error);

function added(before, after) {
  const remaining = before.map(withoutWords);
  return after.filter((error) => {
    const index = remaining.indexOf(withoutWords(error));
    if (index >= 0 && !MAY_REPEAT.test(error)) remaining.splice(index, 1);
    return index < 0;
  });
}

/** Gives a function from edits, as new text by file, to the type errors that they add to the package. */
export function typeCheckerFor(pkg) {
  const options = optionsFor(pkg);
  const roots = pkg.files.map((file) => path.join(pkg.folder, file));
  const compile = (edits, old) => ts.createProgram(roots, options, hostFor(options, pkg.folder, edits), old);
  const known = new Map();
  let original;
  const errorsBefore = (file) => known.get(file) ?? known.set(file, errorsIn(original, pkg, file)).get(file);
  let latest;
  return (edits) => {
    original ??= compile(new Map());
    latest = compile(edits, latest);
    const files = new Set([...edits].flatMap(([file, text]) => [file, ...dependentsOf(pkg, file, text)]));
    return [...files].flatMap((file) => {
      const after = errorsIn(latest, pkg, file);
      return after.length === 0 ? [] : added(errorsBefore(file), after);
    });
  };
}
