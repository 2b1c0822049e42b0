import type { TSESTree } from "@typescript-eslint/utils";
import { findVariable } from "@typescript-eslint/utils/ast-utils";
import { type File, isTypeScript } from "../../file.js";
import { modulePath } from "../../libraries/index.js";
import type { Export } from "../../libraries/library.js";
import { ensure, memo } from "../../memo.js";
import { importedVariables } from "../../model/modules/imports.js";
import { importsOf } from "../../model/modules/paths.js";
import { decoratorsOf, type Node } from "../../syntax/nodes.js";
import { scopeOf, variablesDeclaredBy } from "../../syntax/source.js";
import { type Edit, endWithComments, indentAt, insertAt, startsLine } from "../text/edit.js";
import { joinLines, quoted, styleOf } from "../text/style.js";
import { isUsedInFile } from "../text/visible-names.js";
import { type Helper, type PlacedHelper, placeHelper } from "./helpers.js";

/** The helpers and imports that new code at one place turns out to need. */
export class Needs {
  /** Import declarations that gain a name. */
  readonly extended = new Set<Node>();
  readonly #helpers = new Set<PlacedHelper>();
  readonly #imports = new Map<string, { name: string; edit: Edit }>();

  constructor(
    readonly file: File,
    readonly at: Node,
  ) {}

  helper(helper: Helper): string {
    const found = placeHelper(this.file, helper);
    this.#helpers.add(found);
    return found.name;
  }

  /** How to refer to an export here, under whatever name the file already imports it. */
  exported(wanted: Export): string {
    const { from, name, member } = wanted;
    const suffix = member === undefined ? "" : `.${member}`;
    const known = this.#visibleName(`${modulePath(from)}.${name}${suffix}`) ?? ownExport(this.file, wanted);
    return known ?? ensure(this.#imports, `${from} ${name}`, () => this.#addImport(wanted)).name + suffix;
  }

  edits(): Edit[] {
    const { file } = this;
    const helpers = new Set(this.#helpers);
    for (const { uses } of helpers) for (const used of uses) helpers.add(used);
    const lines = [...helpers].flatMap(({ lines }) => (lines ? ["", ...lines] : []));
    // Every fix adds its helpers at this one place, so ESLint applies one such fix in a pass and the rest find them there.
    const added =
      lines.length > 0
        ? [
            insertAt(
              endOfScript(file, this.at),
              joinLines(styleOf(file), ["", ...lines], indentAt(file, startOfScript(file))),
            ),
          ]
        : [];
    return [...[...this.#imports.values()].map(({ edit }) => edit), ...added];
  }

  #visibleName(path: string): string | undefined {
    const scope = scopeOf(this.at);
    for (const [imported, variable] of importedVariables(this.file)) {
      const leadsThere = path === imported || path.startsWith(`${imported}.`);
      if (leadsThere && findVariable(scope, variable.name) === variable)
        return variable.name + path.slice(imported.length);
    }
    return undefined;
  }

  #addImport({ from, name }: Export): { name: string; edit: Edit } {
    const { file } = this;
    const style = styleOf(file);
    let local = name;
    for (let suffix = 2; isUsedInFile(file, local); suffix++) local = `${name}${suffix}`;
    const usesRequire = importsOf(file).length === 0 && isCommonJs(file);
    const specifier = local === name ? name : `${name}${usesRequire ? ":" : " as"} ${local}`;
    const sibling = importsOf(file).find(({ source, importKind }) => source.value === from && importKind !== "type");
    const first = sibling?.specifiers.find(({ type }) => type === "ImportSpecifier");
    if (sibling && first) {
      const [start] = first.range;
      this.extended.add(sibling);
      return {
        name: local,
        edit: insertAt(start, `${specifier},${startsLine(file, start) ? style.newline + indentAt(file, start) : " "}`),
      };
    }
    const statement = usesRequire
      ? `const { ${specifier} } = require(${quoted(style, from)})`
      : `import { ${specifier} } from ${quoted(style, from)}`;
    const gap = importsOf(file).length > 0 ? "" : style.newline;
    return {
      name: local,
      edit: insertAt(
        startOfScript(file),
        statement + style.semicolon + style.newline + gap + indentAt(file, startOfScript(file)),
      ),
    };
  }
}

/** The module that defines the project's hash function does not import it from itself. */
function ownExport({ source, name: fileName }: File, { from, name }: Export): string | undefined {
  const stem = (path: string): string | undefined =>
    path
      .replace(/(?:[/\\]index)?\.[cm]?[jt]sx?$/, "")
      .split(/[/\\]/)
      .at(-1);
  const exportsIt = (node: Node): boolean =>
    node.type === "ExportNamedDeclaration" &&
    node.declaration !== null &&
    variablesDeclaredBy(node.declaration)[0]?.name === name;
  return stem(fileName) === stem(from) && source.ast.body.some(exportsIt) ? name : undefined;
}

function isCommonJs(file: File): boolean {
  const { source, name } = file;
  if (isTypeScript(file) || source.ast.body.some(({ type }) => type.startsWith("Export"))) return false;
  return (
    name.endsWith(".cjs") ||
    source.ast.sourceType !== "module" ||
    /\brequire\(|\bmodule\.exports\b|\bexports\.\w/.test(source.text)
  );
}

/** After the file's header and directives, and before the first statement's own doc comment. */
const startOfScript = memo((file: File): number => {
  const { source, tokens } = file;
  const first = source.ast.body.find((statement) => !("directive" in statement && statement.directive));
  if (!first) return 0;
  const comment: TSESTree.Comment | undefined = tokens.getCommentsBefore(first).at(-1);
  const belongsToIt =
    comment &&
    comment.loc.end.line >= first.loc.start.line - 1 &&
    (/-next-line|@ts-(?:expect-error|ignore)/.test(comment.value) ||
      (comment.value.startsWith("*") && first.type !== "ImportDeclaration"));
  const declaration = "declaration" in first ? first.declaration : undefined;
  const decorator = declaration ? decoratorsOf(declaration)[0] : undefined;
  return Math.min(belongsToIt ? comment.range[0] : Infinity, decorator?.range[0] ?? Infinity, first.range[0]);
});

/** After the last statement; in a component, of the `<script>` that holds the node. */
function endOfScript(file: File, node: Node): number {
  const { source, name } = file;
  const close = /\.(?:vue|svelte|html)$/.test(name) ? source.text.indexOf("</script", node.range[1]) : -1;
  return endWithComments(file, source.ast.body.findLast(({ range }) => close < 0 || range[1] <= close) ?? node);
}
