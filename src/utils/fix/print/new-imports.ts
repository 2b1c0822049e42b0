import { type File, isTypeScript } from "../../file.js";
import { libraryOf } from "../../libraries/index.js";
import type { Export } from "../../libraries/library.js";
import { forerunnerIn, isEsModule, usesCommonJs, versionOf } from "../../model/modules/imports.js";
import { stemOf } from "../../project/text-search.js";
import type { Node } from "../../syntax/nodes.js";
import { variablesDeclaredBy } from "../../syntax/source.js";
import { type Edit, indentAt, insertAt, startsLine } from "../text/edit.js";
import { scriptOf, startOfScript } from "../text/script.js";
import { quoted, styleOf } from "../text/style.js";
import { isUsedInFile } from "../text/visible-names.js";

/** An import that new code needs. */
export interface NewImport {
  /** Its local name. */
  readonly name: string;
  readonly edit: Edit;
  /** The declaration that gains the name, if one does. */
  readonly extended?: Node;
}

export function addImport(file: File, at: Node, { from, name }: Export): NewImport {
  const style = styleOf(file);
  let local = name;
  for (let suffix = 2; isUsedInFile(file, local); suffix++) local = `${name}${suffix}`;
  const { statements } = scriptOf(file, at);
  const imports = statements.filter((statement) => statement.type === "ImportDeclaration");
  const usesRequire = isCommonJs(file);
  const specifier = local === name ? name : `${name}${usesRequire ? ":" : " as"} ${local}`;
  const library = libraryOf(from);
  // An older package has symbols of its own, and only its namespaces to import.
  const forerunner = library && forerunnerIn(file, library);
  const sibling = imports.find(({ source, importKind }) => source.value === from && importKind !== "type");
  const first =
    forerunner === undefined ? sibling?.specifiers.find(({ type }) => type === "ImportSpecifier") : undefined;
  if (first) {
    const [start] = first.range;
    const gap = startsLine(file, start) ? style.newline + indentAt(file, start) : " ";
    return { name: local, edit: insertAt(start, `${specifier},${gap}`), extended: sibling };
  }
  const module = quoted(style, forerunner === undefined ? from : `${forerunner}/${name}`);
  const binding = forerunner === undefined ? `{ ${specifier} }` : usesRequire ? local : `* as ${local}`;
  const statement = usesRequire ? `const ${binding} = require(${module})` : `import ${binding} from ${module}`;
  const start = startOfScript(file, statements);
  const gap = style.newline.repeat(imports.length > 0 ? 1 : 2);
  return { name: local, edit: insertAt(start, statement + style.semicolon + gap + indentAt(file, start)) };
}

function isCommonJs(file: File): boolean {
  if (isTypeScript(file) || isEsModule(file)) return false;
  return file.name.endsWith(".cjs") || file.source.ast.sourceType !== "module" || usesCommonJs(file);
}

/** Whether the version of the library in use has this export. */
export function isAvailable(file: File, { from, since }: Export): boolean {
  const library = since === undefined ? undefined : libraryOf(from);
  return !library || (versionOf(file, library) ?? Infinity) >= (since ?? 0);
}

/** The module that defines the project's hash function does not import it from itself. */
export function ownExport({ source, name: fileName }: File, { from, name }: Export): string | undefined {
  const exportsIt = (node: Node): boolean =>
    node.type === "ExportNamedDeclaration" &&
    node.declaration !== null &&
    variablesDeclaredBy(node.declaration)[0]?.name === name;
  return stemOf(fileName) === stemOf(from) && source.ast.body.some(exportsIt) ? name : undefined;
}
