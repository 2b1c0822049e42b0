import { printsAsConstant } from "../facts/mixing/coercion.js";
import { rangeOf } from "../facts/range/range.js";
import { type File, isTypeScript } from "../file.js";
import { HASH_HELPERS } from "../libraries/index.js";
import { uniqueBy } from "../memo.js";
import type { Expr } from "../model/graph/expr.js";
import { fixedItems, measured, uncopied, unsorted } from "../model/graph/idioms.js";
import { describeInput, isChain } from "../model/graph/inputs.js";
import { valueAt } from "../model/lower/entry.js";
import { typeOf } from "../model/lower/expr-types.js";
import { pathOf } from "../model/modules/paths.js";
import { ownerOfValue } from "../model/state/accesses.js";
import type { Type } from "../model/types/types.js";
import { saysAffix, saysHash } from "../syntax/names.js";
import { accessOn, calleeName, callOf, methodCall, type Node, propertyName, unwrap, wrapped } from "../syntax/nodes.js";
import { nodesAround } from "../syntax/search.js";
import { addends, writtenPieces } from "../syntax/text.js";
import { readsOf, resolve, variableOf } from "../syntax/variables.js";
import { quote } from "../wording.js";
import { dictionaryOf, keySinkAt, libraryKeyUses } from "./collections.js";
import { destinationsOf } from "./flow.js";
import { typeOfKey } from "./key-types.js";

/** Text that is used as a key, and that different values can produce. */
export interface AmbiguousKey {
  readonly kind: "touching" | "joined" | "separator" | "object";
  readonly node: Node;
  /** The parts that run together, or the object. */
  readonly names: readonly string[];
  readonly separator?: string;
  /** Whether all that varies in it is numbers, which any non-numeric separator keeps apart. */
  readonly isNumeric?: boolean;
  readonly part?: Expr;
}

// A sum with a number, an increment and a `+=` build no key.
const TEXT_BUILDER = /\$\{|\.(?:join|concat)\(|\bString\(|\.toString\(\)|\+(?![+=]|\s*[\d.])(?<![+\d]\s?\+)/g;

/** Without types, a sum shows that it builds text only by an operand that is text. */
const UNTYPED_TEXT_BUILDER = /\$\{|\.(?:join|concat|toString|toLowerCase|trim)\(|\bString\(|["'] ?\+|\+ ?["']/g;

export function ambiguousKeys(file: File, withSeparators: boolean): AmbiguousKey[] {
  const builders = nodesAround(file.source, isTypeScript(file) ? TEXT_BUILDER : UNTYPED_TEXT_BUILDER);
  const built = builders.flatMap((node) => {
    if (
      !buildsText(file, node) ||
      !mayBeAmbiguous(file, node, withSeparators) ||
      !destinationsOf(file, node).some((use) => isKey(file, use))
    )
      return [];
    const value = valueAt(file, node);
    return (value && ambiguityOf(file, node, value, withSeparators)) ?? [];
  });
  return [...built, ...objectKeys(file)];
}

function buildsText(file: File, node: Node): boolean {
  if (node.type === "TemplateLiteral")
    return node.expressions.length > 0 && !isAddend(node) && node.parent.type !== "TaggedTemplateExpression";
  if (node.type === "CallExpression")
    return (
      (/^(?:join|concat|toString)$/.test(methodCall(node)?.name ?? "") ||
        (node.callee.type === "Identifier" && node.callee.name === "String")) &&
      !isAddend(node)
    );
  if (node.type !== "BinaryExpression" || node.operator !== "+" || isAddend(node) || !mayBeStored(node)) return false;
  const leaves = addends(node).map(unwrap);
  const looksLikeText = (leaf: Node): boolean =>
    leaf.type === "TemplateLiteral" ||
    (leaf.type === "Literal" && typeof leaf.value === "string") ||
    (leaf.type === "CallExpression" && /^(?:toString|join|toLowerCase|trim|String)$/.test(calleeName(leaf)));
  // Without a sign of text, only a type can show that this is no sum.
  return (
    leaves.some(looksLikeText) ||
    (isTypeScript(file) && leaves.every((leaf) => leaf.type !== "BinaryExpression" && resolve(leaf).type !== "Literal"))
  );
}

/** A quick look at the syntax: it takes a list, parts that touch, or parts whose types may be known. */
function mayBeAmbiguous(file: File, node: Node, withSeparators: boolean): boolean {
  if (methodCall(node)?.name === "join") return true;
  const written =
    node.type === "CallExpression" && methodCall(node)?.name !== "concat"
      ? [methodCall(node)?.receiver ?? node.arguments[0] ?? node]
      : writtenPieces(node).filter((piece) => piece !== "");
  const parts = written.filter((piece) => typeof piece !== "string");
  const touch = written.some((piece, index) => typeof piece !== "string" && typeof written[index + 1] === "object");
  if (touch || isTypeScript(file)) return parts.some((part) => part.type !== "BinaryExpression") || touch;
  return (
    parts.some((part) => ownerOfValue(file, part)) ||
    (withSeparators && parts.filter((part) => part.type === "CallExpression").length > 1)
  );
}

function isAddend(node: Node): boolean {
  const { parent } = wrapped(node);
  return parent?.type === "BinaryExpression" && parent.operator === "+";
}

function mayBeStored(node: Node): boolean {
  const { parent } = wrapped(node);
  return parent?.type !== "BinaryExpression" || parent.operator === "in";
}

function isKey(file: File, use: Node, depth = 0): boolean {
  const sink = keySinkAt(file, use);
  // In a collection that is given its keys whole, joined text is a name to look up, as in `files.has(path + extension)`.
  if (sink)
    return !(
      sink.isLookup &&
      sink.origin !== sink.node &&
      sink.origin?.type === "NewExpression" &&
      sink.origin.arguments.length > 0
    );
  const access = accessOn(use);
  const call = access && callOf(access);
  const method = (access && propertyName(access)) ?? "";
  if (call && /^(?:to(?:Lower|Upper)Case|trim)$/.test(method))
    return depth < 2 && destinationsOf(file, call).some((next) => isKey(file, next, depth + 1));
  if (access) return call !== undefined && saysHash(method);
  const { parent } = use;
  if (parent?.type !== "CallExpression" || parent.arguments[0] !== use) return false;
  const callee = unwrap(parent.callee);
  const name = callee.type === "Identifier" ? callee.name : (methodCall(parent)?.name ?? "");
  return (
    (saysHash(name) && !/^(?:set|update|push|replace)/.test(name) && !/password/i.test(name)) ||
    HASH_HELPERS.has(pathOf(file, callee) ?? "")
  );
}

/** The pieces that some text is made of, in order; undefined if it is not known to be text. */
function piecesOf(file: File, expr: Expr): Expr[] | undefined {
  const flatten = (parts: readonly Expr[]): Expr[] => parts.flatMap((part) => piecesOf(file, part) ?? [part]);
  if (expr.kind === "text" || (expr.kind === "binary" && typeOf(file, expr).kind === "string"))
    return expr.depth < 64 ? flatten(expr.children) : undefined;
  if (expr.kind === "method" && expr.name === "concat" && typeOf(file, expr.object).kind === "string")
    return flatten(expr.children);
  const converts =
    expr.kind === "call"
      ? expr.callee === "String"
      : expr.kind === "method" && expr.name === "toString" && expr.args.length === 0;
  return converts ? flatten(expr.children) : undefined;
}

function ambiguityOf(file: File, node: Node, value: Expr, withSeparators: boolean): AmbiguousKey | undefined {
  if (value.kind === "method" && value.name === "join")
    return joinAmbiguity(file, node, value.object, value.args[0], withSeparators);
  const pieces = (piecesOf(file, value) ?? []).filter((piece) => piece.kind !== "const" || piece.value !== "");
  return piecesAmbiguity(
    file,
    node,
    pieces.map((piece) => (piece.kind === "const" ? String(piece.value) : piece)),
    withSeparators,
  );
}

function piecesAmbiguity(
  file: File,
  node: Node,
  pieces: readonly (Expr | string)[],
  withSeparators: boolean,
): AmbiguousKey | undefined {
  const parts = pieces.filter((piece) => typeof piece !== "string");
  const part = parts.find((piece) => printsAsConstant(typeOf(file, piece)));
  if (part) return { kind: "object", node, names: [nameOf(file, part)], part };
  const varies = (piece: Expr | string | undefined): piece is Expr =>
    typeof piece === "object" && hasAnyLength(file, piece);
  const isNumeric = parts.every((piece) => typeOf(file, piece).kind === "number");
  for (const [index, first] of pieces.entries()) {
    const second = pieces[index + 1];
    if (varies(first) && varies(second) && first.shape !== second.shape && !mayBeCharacters(file, first, second))
      return { kind: "touching", node, names: [nameOf(file, first), nameOf(file, second)], isNumeric };
  }
  // One free string can be told from what surrounds it; two cannot.
  const [first, second] = withSeparators
    ? parts.filter(
        (piece) =>
          varies(piece) &&
          typeOf(file, piece).kind === "string" &&
          !parts.some((other) => measured(other)?.shape === piece.shape),
      )
    : [];
  const separator = first && pieces[pieces.indexOf(first) + 1];
  if (!first || !second || typeof separator !== "string" || /[^\P{Cc}\t\n]/u.test(separator)) return undefined;
  return { kind: "separator", node, names: [nameOf(file, first), nameOf(file, second)], separator };
}

/** `s[i]` and `s[i + 1]`, where `s` may be a string. */
function mayBeCharacters(file: File, first: Expr, second: Expr): boolean {
  return (
    first.kind === "index" &&
    second.kind === "index" &&
    first.index.kind !== "const" &&
    first.object.shape === second.object.shape &&
    typeOf(file, first.object).kind === "unknown"
  );
}

function joinAmbiguity(
  file: File,
  node: Node,
  list: Expr,
  glue: Expr | undefined,
  withSeparators: boolean,
): AmbiguousKey | undefined {
  const separator = glue ? (glue.kind === "const" ? String(glue.value) : undefined) : ",";
  if (separator === undefined) return undefined;
  const source = unsorted(list) ?? uncopied(list);
  const items = fixedItems(source);
  if (items)
    return piecesAmbiguity(
      file,
      node,
      items
        .flatMap((item) => [item.kind === "const" ? String(item.value) : item, separator])
        .slice(0, -1)
        .filter((piece) => piece !== ""),
      withSeparators,
    );
  const { kind, element } = typeOf(file, source);
  const item: Type | undefined = element?.();
  const names = [nameOf(file, source.kind === "mapped" ? source.object : source)];
  if (item && printsAsConstant(item)) return { kind: "object", node, names };
  // The characters of a string all have one length, and a spread of something unknown may be just that.
  const isList =
    source.kind === "mapped"
      ? hasAnyLength(file, source.item)
      : isChain(file, source) &&
        source.kind !== "method" &&
        (kind === "array" || (kind === "unknown" && source === list));
  if (!isList || item?.values !== undefined) return undefined;
  if (separator === "") return { kind: "joined", node, names, isNumeric: item?.kind === "number" };
  return withSeparators && item?.kind === "string" && !/[^\P{Cc}\t\n]/u.test(separator)
    ? { kind: "separator", node, names, separator }
    : undefined;
}

/** The parts of a date that have one digit or two. */
const DATE_PART = /^get(?:UTC)?(?:Month|Date|Hours|Minutes|Seconds)$/;

/** Whether a piece can be as long or as short as callers like. */
function hasAnyLength(file: File, piece: Expr): boolean {
  const { kind, values = Infinity } = typeOf(file, piece);
  if (values < Infinity || !/^(?:string|number|bigint|primitive|unknown)$/.test(kind) || saysAffix(nameOf(file, piece)))
    return false;
  if (piece.kind === "method")
    return (
      DATE_PART.test(piece.name) ||
      (/^(?:trim\w*|to(?:Locale)?(?:Lower|Upper)Case|toString|toFixed|join)$/.test(piece.name) &&
        hasAnyLength(file, piece.object))
    );
  if (piece.kind === "index" && typeOf(file, piece.object).kind === "string") return false;
  if (piece.kind === "position") return true;
  if (piece.kind === "call" && piece.callee === "String") return piece.args.some((arg) => hasAnyLength(file, arg));
  // A counter of a short loop has one digit.
  if (piece.kind === "binary" && kind === "unknown") return piece.children.some((side) => hasAnyLength(file, side));
  if (piece.kind === "binary" || piece.kind === "carried" || piece.kind === "call")
    return kind === "number" && !(rangeOf(file, piece).min >= 0 && rangeOf(file, piece).max < 10);
  return isChain(file, piece) || (piece.kind === "index" && piece.sides !== 0);
}

function nameOf(file: File, piece: Expr): string {
  if (isChain(file, piece) && piece.node.type !== "ForOfStatement") return describeInput(piece);
  const counter =
    piece.node.type === "ForStatement" && piece.node.test?.type === "BinaryExpression"
      ? piece.node.test.left
      : undefined;
  const declared =
    piece.node.type === "ForOfStatement" && piece.node.left.type === "VariableDeclaration"
      ? piece.node.left.declarations[0].id
      : undefined;
  const bound = piece.node.parent?.type === "VariableDeclarator" ? piece.node.parent.id : undefined;
  return quote(counter ?? declared ?? bound ?? piece.node).slice(1, -1);
}

/** An object that is itself the key of something that turns keys into strings. */
function objectKeys(file: File): AmbiguousKey[] {
  const typed = file.source.text.includes("typescript-collections")
    ? libraryKeyUses(file).filter(({ kind }) => kind.keyedBy === "string")
    : [];
  const inLibraries = typed.flatMap(({ keys, origin }) =>
    keys.filter((key) => printsAsConstant(typeOfKey(file, key))).map((key) => ({ key, origin })),
  );
  // TypeScript itself rejects an object as an index, short of a cast.
  const dictionaries =
    isTypeScript(file) && !/ as \w+\]/.test(file.source.text)
      ? []
      : nodesAround(file.source, /= ?(?:\{\}|Object\.create\(null)/g).filter(
          (node) => node.type === "VariableDeclarator",
        );
  const inDictionaries = dictionaries.flatMap(({ id }) => {
    const variable = id.type === "Identifier" ? variableOf(id) : undefined;
    const keys = (variable ? readsOf(variable) : []).flatMap((read) =>
      accessOn(read)?.computed ? (accessOn(read)?.property ?? []) : [],
    );
    const isObject = (key: Node): boolean => {
      const isCandidate = unwrap(key) !== key || ownerOfValue(file, key) !== undefined;
      return isCandidate && printsAsConstant(typeOfKey(file, unwrap(key))) && dictionaryOf(file, id) !== undefined;
    };
    return keys.filter(isObject).map((key) => ({ key, origin: id }));
  });
  return uniqueBy([...inLibraries, ...inDictionaries], ({ origin }) => origin).map(({ key }) => ({
    kind: "object",
    node: key,
    names: [quote(key).slice(1, -1)],
  }));
}
