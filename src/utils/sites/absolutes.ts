import { type Absolute, absoluteIn, isHashValue } from "../facts/range/absolute.js";
import type { File } from "../file.js";
import { valueAt } from "../model/lower/entry.js";
import { pathOf } from "../model/modules/paths.js";
import { calleeName, type Node, unwrap, wrapped } from "../syntax/nodes.js";
import { descendants, nodesAround } from "../syntax/search.js";
import { variableOf } from "../syntax/variables.js";
import { destinationsOf, readsAfter } from "./flow.js";
import { argumentsOf } from "./functions.js";
import { mayComeFromHash } from "./sources.js";

const SPELLINGS = /\babs\b|[<>]=? ?0\b(?!\.)|\b0 ?[<>]|>> ?31\b|\bMath\.(?:max|sign)\(/g;

/** Every place in the file where the magnitude of a hash is taken. */
export function absolutesOfHashes(file: File): Absolute[] {
  return nodesAround(file.source, SPELLINGS).flatMap((node) => {
    const written = writtenOperand(file, node);
    if (!written || !mayComeFromHash(file, written)) return [];
    // An `if` leaves its result in the variable, or returns it.
    const holder = node.type === "IfStatement" ? readsAfter(written, node)[0] : node;
    const value = holder && valueAt(file, holder);
    const found = value?.node === node ? absoluteIn(file, value) : undefined;
    return found && isHash(file, found, written) ? [found] : [];
  });
}

function isHash(file: File, { operand }: Absolute, written: Node | undefined): boolean {
  if (isHashValue(file, operand, written)) return true;
  const parameter = operand.kind === "input" && written?.type === "Identifier" ? variableOf(written) : undefined;
  const passed = parameter ? argumentsOf(file, parameter) : [];
  return (
    passed.length > 0 &&
    passed.every((argument) => {
      const value = valueAt(file, argument);
      return value !== undefined && isHashValue(file, value, argument);
    })
  );
}

/** The `x` of something that may be a spelling of `Math.abs(x)`. */
export function writtenOperand(file: File, node: Node): Node | undefined {
  switch (node.type) {
    case "CallExpression": {
      const [first] = node.arguments;
      const callee = pathOf(file, node.callee) ?? calleeName(node);
      const mayBeAbs =
        /\babs$/.test(callee) ||
        (callee === "Math.max" && node.arguments.some(({ type }) => type === "UnaryExpression"));
      return mayBeAbs && first
        ? unwrap(first.type === "UnaryExpression" && callee === "Math.max" ? first.argument : first)
        : undefined;
    }
    case "ConditionalExpression":
    case "IfStatement": {
      const { test, consequent, alternate } = node;
      const negates = [consequent, alternate].some(
        (branch) => branch && branch.range[1] - branch.range[0] < 200 && descendants(branch).some(isNegation),
      );
      return negates && test.type === "BinaryExpression" && /^[<>]=?$/.test(test.operator)
        ? unwrap(test.left.type === "Literal" ? test.right : test.left)
        : undefined;
    }
    case "BinaryExpression": {
      const right = unwrap(node.right);
      if (right.type === "CallExpression" && node.operator === "*")
        return pathOf(file, right.callee) === "Math.sign" ? node.left : undefined;
      return right.type === "BinaryExpression" && right.operator === ">>" && /^[-^]$/.test(node.operator)
        ? right.left
        : undefined;
    }
    default:
      return undefined;
  }
}

/** `-x`, `~x` or `0 - x`. */
function isNegation(node: Node): boolean {
  if (node.type === "UnaryExpression") return node.operator === "-" || node.operator === "~";
  return (
    node.type === "BinaryExpression" && node.operator === "-" && node.left.type === "Literal" && node.left.value === 0
  );
}

/** Whether all that is done with a magnitude is to take its remainder. */
export function picksBucket(file: File, node: Node): boolean {
  const variable = node.type === "IfStatement" ? writtenOperand(file, node) : undefined;
  const starts = variable ? readsAfter(variable, node) : [node];
  const isRemainder = (use: Node): boolean => {
    const { parent } = wrapped(use);
    return (
      (parent?.type === "BinaryExpression" || parent?.type === "AssignmentExpression") &&
      parent.operator.startsWith("%") &&
      parent.left === wrapped(use)
    );
  };
  const isPassedOn = ({ parent }: Node): boolean =>
    parent?.type === "VariableDeclarator" ||
    parent?.type === "AssignmentExpression" ||
    parent?.type === "ExpressionStatement";
  const uses = starts.flatMap((start) => destinationsOf(file, start));
  return uses.some(isRemainder) && uses.every((use) => isRemainder(use) || isPassedOn(use));
}
