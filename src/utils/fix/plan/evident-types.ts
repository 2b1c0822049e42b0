import { getStaticValue } from "@typescript-eslint/utils/ast-utils";
import { sampleKindOf } from "../../facts/evaluate/samples.js";
import { rangeOf } from "../../facts/range/range.js";
import { type File, isTypeScript } from "../../file.js";
import { type Expr, nodesOf, sidelessShape } from "../../model/graph/expr.js";
import { measured } from "../../model/graph/idioms.js";
import { isField } from "../../model/graph/inputs.js";
import { typeOf } from "../../model/lower/expr-types.js";
import { findField } from "../../model/owners/inheritance.js";
import type { Field, Member } from "../../model/owners/owners.js";
import { declarationsOf } from "../../model/owners/signatures.js";
import type { Type } from "../../model/types/types.js";
import { enumMembersOf } from "../../syntax/dialects.js";
import { annotationOf, type Node, propertyName } from "../../syntax/nodes.js";
import { descendants, escapeRegExp, resultsOf } from "../../syntax/search.js";
import { isInLintedFile } from "../../syntax/source.js";
import { MAX_ALIASES } from "../../syntax/variables.js";
import type { Usage } from "./author-usage.js";

// What the author's code shows of a value whose type is not declared, or not closely enough.

const ON_NUMBERS = /^(?:[-*/%^|&]|<<|>>>?|imul)$/;

/** The type of something to hash: as declared, else as its JSDoc says, else as the old hash or equals uses it. */
export function evidentType(file: File, subject: Expr, { roots, tests }: Usage): Type {
  const type = typeOf(file, subject);
  if (type.kind !== "unknown" || isTypeScript(file)) return type;
  const isSubject = (expr: Expr): boolean => sidelessShape(expr) === sidelessShape(subject);
  const isInspected = nodesOf([...tests, ...roots]).some(
    (expr) => "op" in expr && /^(?:typeof|instanceof)$/.test(expr.op) && expr.children.some(isSubject),
  );
  if (isInspected) return type;
  // The same operators work on bigints.
  const mayBeBigInt = nodesOf(roots).some(
    (expr) => typeOf(file, expr).kind === "bigint" || (expr.kind === "call" && expr.callee === "Number"),
  );
  const isOperand =
    !mayBeBigInt &&
    nodesOf(roots).some((expr) => expr.kind === "binary" && ON_NUMBERS.test(expr.op) && expr.children.some(isSubject));
  const kind = documentedKind(file, subject) ?? (isOperand ? "number" : sampleKindOf(file, subject, roots));
  return kind === "number" || kind === "string" ? { ...type, kind } : type;
}

function fieldBehind(file: File, subject: Expr): Field | undefined {
  const owner = subject.kind === "read" ? typeOf(file, subject.object).owner : undefined;
  return owner && subject.kind === "read" ? findField(owner, subject.name) : undefined;
}

/** `@param {number} x` for the parameter that a field is set to, or `@returns {number}` on a member that gives it. */
function documentedKind(file: File, subject: Expr): string | undefined {
  const field = fieldBehind(file, subject);
  if (!field) return undefined;
  const tagged = (node: Node, tag: string, name = ""): string | undefined => {
    const comment = isInLintedFile(node) ? file.tokens.getCommentsBefore(node).at(-1)?.value : undefined;
    return new RegExp(String.raw`@${tag}\s+\{(\w+)\}\s+${escapeRegExp(name)}${name && "(?![\\w$.])"}`)
      .exec(comment ?? "")?.[1]
      ?.toLowerCase();
  };
  const [assignment, another] = field.assignments;
  const { constructorFn, members } = field.owner;
  const ofParameter =
    constructorFn && !another && assignment?.right.type === "Identifier"
      ? tagged(
          constructorFn.type === "FunctionDeclaration" ? constructorFn : constructorFn.parent,
          "param",
          assignment.right.name,
        )
      : undefined;
  const givesField = ({ fn }: Member): boolean => {
    const [only, second] = fn ? resultsOf(fn) : [];
    return (
      !second &&
      only?.type === "MemberExpression" &&
      only.object.type === "ThisExpression" &&
      propertyName(only) === field.name
    );
  };
  const accessor = ofParameter === undefined ? [...members.values()].find(givesField) : undefined;
  return ofParameter ?? (accessor && tagged(accessor.node, "returns?"));
}

/** The largest magnitude of a value that is surely a small integer. */
export function smallIntegerBound(file: File, subject: Expr): number | undefined {
  const { kind, values = Infinity, nullable } = typeOf(file, subject);
  if (kind !== "number" || nullable) return undefined;
  if (measured(subject) && !isField(subject))
    return /^(?:array|string|set|map)$/.test(typeOf(file, measured(subject) ?? subject).kind) ? Infinity : undefined;
  const declaration = values < Infinity ? fieldBehind(file, subject)?.declaration : undefined;
  const members = declaration && integersOf(file, annotationOf(declaration));
  if (members) return members.some((member) => member < 0) ? Infinity : Math.max(...members);
  const { min, max, integer } = rangeOf(file, subject);
  return values === Infinity && integer && min >= 0 && max <= 0xffff ? max : undefined;
}

/** The values of a numeric enum or of a union of literals, if all are integers. */
function integersOf(file: File, node: Node | undefined, hops = 0): number[] | undefined {
  const all = (nodes: readonly (Node | undefined)[]): number[] | undefined => {
    const lists = nodes.map((inner) => integersOf(file, inner, hops + 1));
    return lists.length > 0 && lists.every((list) => list !== undefined) ? lists.flat() : undefined;
  };
  if (!node || hops > MAX_ALIASES) return undefined;
  if (node.type === "TSTypeReference") return all(declarationsOf(file, node.typeName));
  if (node.type === "TSTypeAliasDeclaration") return all([node.typeAnnotation]);
  if (node.type === "TSUnionType") return all(node.types);
  if (node.type === "TSLiteralType") return all([node.literal]);
  if (node.type === "TSEnumDeclaration") {
    const members = enumMembersOf(node);
    const given = members.flatMap(({ initializer }) => initializer ?? []);
    const values = given.length > 0 ? all(given) : [0];
    return values && [...values, Math.max(...values) + members.length - Math.max(1, given.length)];
  }
  // Anything but arithmetic on literals could make the evaluator call a function.
  const isConstant = descendants(node).every(
    (part) =>
      /^(?:Unary|Binary)Expression$/.test(part.type) || (part.type === "Literal" && typeof part.value === "number"),
  );
  const value = isConstant ? getStaticValue(node)?.value : undefined;
  return typeof value === "number" && value === (value | 0) ? [value] : undefined;
}
