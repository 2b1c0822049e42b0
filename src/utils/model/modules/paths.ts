import type { TSESTree } from "@typescript-eslint/utils";
import type { File } from "../../file.js";
import { GLOBAL_MODULES } from "../../libraries/functions.js";
import { type Library, libraryOf, modulePath } from "../../libraries/libraries.js";
import { REGISTERED_SYMBOLS } from "../../libraries/members.js";
import { perFile } from "../../memo.js";
import { type Node, propertyName, unwrap } from "../../syntax/nodes.js";
import { isReassigned, MAX_ALIASES, resolve, type Variable, variableOf } from "../../syntax/variables.js";

/**
 * Where a name comes from, whatever its alias: `effect.Hash.hash` for an import, `Math.abs` for a global.
 * Undefined for what the file defines itself.
 */
export function pathOf(file: File, start: Node, hops = 0): string | undefined {
  if (hops > MAX_ALIASES) return undefined;
  const node = unwrap(start);
  switch (node.type) {
    case "Identifier": {
      const variable = variableOf(file.source, node);
      return variable ? variablePath(file, variable, hops) : node.name;
    }
    case "MemberExpression":
      return joinPath(pathOf(file, node.object, hops + 1), propertyName(node));
    case "TSQualifiedName":
      return joinPath(pathOf(file, node.left, hops + 1), node.right.name);
    case "TSExternalModuleReference":
      return rootPath(node.expression.value);
    default: {
      const specifier = requiredModule(node);
      return specifier === undefined ? undefined : rootPath(specifier);
    }
  }
}

export function joinPath(base: string | undefined, name: string | undefined): string | undefined {
  if (base === undefined || name === undefined) return undefined;
  if (name === "default") return base;
  return base === "globalThis" ? name : `${base}.${name}`;
}

function rootPath(specifier: string): string {
  return GLOBAL_MODULES.get(specifier) ?? modulePath(specifier);
}

export function variablePath(file: File, variable: Variable, hops = 0): string | undefined {
  const [definition] = variable.defs;
  if (!definition) return undefined;
  const { node, name } = definition;
  switch (node.type) {
    case "ImportSpecifier":
      return joinPath(
        importRoot(file, node.parent),
        node.imported.type === "Identifier" ? node.imported.name : node.imported.value,
      );
    case "ImportDefaultSpecifier":
      return joinPath(
        importRoot(file, node.parent),
        node.parent.source.value.includes("/") ? node.local.name : "default",
      );
    case "ImportNamespaceSpecifier":
      return importRoot(file, node.parent);
    case "TSImportEqualsDeclaration":
      return pathOf(file, node.moduleReference, hops + 1);
    case "TSDeclareFunction":
      return variable.defs.every((other) => other.node.type === "TSDeclareFunction")
        ? `declared.${variable.name}`
        : undefined;
    case "VariableDeclarator":
      return node.init && !isReassigned(variable) && name.type === "Identifier"
        ? destructuredPath(name, node, pathOf(file, node.init, hops + 1))
        : undefined;
    default:
      return undefined;
  }
}

function importRoot(file: File, declaration: Node): string | undefined {
  return declaration.type === "ImportDeclaration"
    ? (effectSibling(file, declaration) ?? rootPath(declaration.source.value))
    : undefined;
}

function destructuredPath(target: Node, declarator: Node, base: string | undefined): string | undefined {
  const { parent } = target;
  if (parent === declarator) return base;
  if (parent?.type !== "Property" || parent.computed || parent.key.type !== "Identifier") return undefined;
  return joinPath(destructuredPath(parent.parent, declarator, base), parent.key.name);
}

function requiredModule(node: Node): string | undefined {
  if (node.type !== "CallExpression" || node.callee.type !== "Identifier" || node.callee.name !== "require")
    return undefined;
  const [argument] = node.arguments;
  return argument?.type === "Literal" && typeof argument.value === "string" ? argument.value : undefined;
}

export const importsOf = perFile((file: File): TSESTree.ImportDeclaration[] =>
  file.source.ast.body.filter((statement) => statement.type === "ImportDeclaration"),
);

/** The top-level variables that hold an imported value, each with its path; the most specific first. */
export const importedVariables = perFile((file: File): (readonly [string, Variable])[] => {
  const variables = file.source.ast.body.flatMap((statement) =>
    /^(?:ImportDeclaration|VariableDeclaration|TSImportEqualsDeclaration)$/.test(statement.type)
      ? file.source.getDeclaredVariables(statement)
      : [],
  );
  const isTypeOnly = ({ defs }: Variable): boolean =>
    defs.some(({ node }) => [node, node.parent].some((part) => "importKind" in part && part.importKind === "type"));
  return variables
    .flatMap((variable) => {
      const path = isTypeOnly(variable) ? undefined : variablePath(file, variable);
      return path === undefined ? [] : [[path, variable] as const];
    })
    .sort(([a], [b]) => b.length - a.length);
});

const RELATIVE_MODULE = /^(\..*\/)([A-Z]\w*)(?:\.[jt]s)?$/;

/** The folder of a vendored Effect: the file imports both `Hash` and `Equal` from it as namespaces. */
const effectFolder = perFile((file: File): string | undefined => {
  const folderOf = (name: string): string | undefined =>
    importsOf(file)
      .filter(({ specifiers }) => specifiers[0]?.type === "ImportNamespaceSpecifier")
      .map(({ source }) => RELATIVE_MODULE.exec(source.value))
      .find((match) => match?.[2] === name)?.[1];
  const folder = folderOf("Hash");
  return folder === folderOf("Equal") ? folder : undefined;
});

function effectSibling(file: File, declaration: TSESTree.ImportDeclaration): string | undefined {
  const [, folder, name] = RELATIVE_MODULE.exec(declaration.source.value) ?? [];
  return folder !== undefined && folder === effectFolder(file) ? joinPath("effect", name) : undefined;
}

/** The hashing libraries that the file imports or requires. */
export const librariesOf = perFile((file: File): ReadonlySet<Library> => {
  const specifiers = importsOf(file).map(({ source }) => source.value);
  const globalScope = file.source.scopeManager?.globalScope;
  if (/require\(["'][^.]/.test(file.source.text)) {
    const references = globalScope?.set.get("require")?.references ?? globalScope?.through ?? [];
    for (const { identifier } of references) specifiers.push(requiredModule(identifier.parent) ?? "");
    for (const statement of file.source.ast.body) {
      if (
        statement.type === "TSImportEqualsDeclaration" &&
        statement.moduleReference.type === "TSExternalModuleReference"
      ) {
        specifiers.push(statement.moduleReference.expression.value);
      }
    }
  }
  return new Set(specifiers.flatMap((specifier) => libraryOf(specifier) ?? []));
});

/** The key of a member or member access: `name`, `#name`, or a symbol's path in brackets. */
export function keyOf(file: File, key: Node, computed: boolean): string | undefined {
  if (key.type === "PrivateIdentifier") return `#${key.name}`;
  if (!computed && key.type === "Identifier") return key.name;
  const value = resolve(file.source, key);
  if (value.type === "Literal") return REGISTERED_SYMBOLS.get(String(value.value)) ?? String(value.value);
  if (value.type === "CallExpression" && /^Symbol(?:\.for)?$/.test(pathOf(file, value.callee) ?? "")) {
    const [description] = value.arguments;
    const registered = description?.type === "Literal" ? REGISTERED_SYMBOLS.get(String(description.value)) : undefined;
    return registered ?? `[local.${file.source.getText(key)}]`;
  }
  const path = pathOf(file, value);
  return path === undefined ? undefined : `[${path}]`;
}
