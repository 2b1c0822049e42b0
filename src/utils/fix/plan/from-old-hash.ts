import { comparesByPosition } from "../../facts/mixing/order.js";
import { orderBlindLoops } from "../../facts/mixing/symmetry.js";
import { groupBy } from "../../memo.js";
import { collectionOfItem } from "../../model/equality/atoms.js";
import { valueEqualityOf } from "../../model/equality/equality.js";
import { type Expr, type Loop, nodesOf } from "../../model/graph/expr.js";
import { measured } from "../../model/graph/idioms.js";
import { isChain, leaksSelf, prefixesOf } from "../../model/graph/inputs.js";
import { hashCallOf, isSuperHash } from "../../model/hashes/hash-calls.js";
import type { Hash } from "../../model/hashes/hashes.js";
import { typeOf } from "../../model/lower/expr-types.js";
import { isObject } from "../../model/types/types.js";
import { type Part, subjectsOf } from "./hashed-parts.js";

/** With no equals to follow, a new hash reads what the old one read. `isExact` if it reads nothing less. */
export function partsOfHash(hash: Hash): { parts: Part[]; isExact: boolean } {
  const { file, result } = hash;
  const inputs = new Map<number, Expr>();
  const leafOf = (expr: Expr): Expr | undefined => {
    const call = hashCallOf(file, expr);
    const [only, another] = call?.args ?? [];
    if (only && !another && isChain(file, only) && !(only.kind === "input" && expr.via)) return only;
    return isChain(file, expr) || isSuperHash(file, expr) ? expr : undefined;
  };
  // What only steers a loop or a branch is no term, unless it is a flag.
  const partsIn = (expr: Expr): readonly Expr[] => {
    if (leafOf(expr)) return [];
    if (expr.kind === "choice")
      return expr.then.sides === 0 && expr.otherwise.sides === 0 ? expr.children : [expr.then, expr.otherwise];
    return expr.kind === "fold" ? [expr.carried, expr.step] : expr.children;
  };
  for (const expr of nodesOf([result], partsIn)) {
    const input = leafOf(expr);
    const text = input && textBehind(hash, input);
    const subject = text ?? input;
    if (subject && !(subject.kind === "input" && subject.role !== "parameter")) inputs.set(subject.shape, subject);
  }
  const all = [...inputs.values()];
  const useful = all.filter((input) => !all.some((other) => other.shape === measured(input)?.shape));
  const isExact =
    !leaksSelf(result, (use) => isSuperHash(file, use)) &&
    orderBlindLoops(hash).length === 0 &&
    nodesOf([result]).every(
      (expr) =>
        !("loop" in expr) || (expr.loop.source !== undefined && !expr.loop.partial) || expr.anchor !== expr.node,
    ) &&
    useful.every(
      (input) =>
        !isObject(typeOf(file, input)) ||
        nodesOf([result]).some((expr) => hashCallOf(file, expr)?.args[0]?.shape === input.shape),
    );
  return { parts: grouped(hash, useful, 0), isExact };
}

/** The string whose characters a loop reads. */
function textBehind({ file }: Hash, input: Expr): Expr | undefined {
  const isCode = input.kind === "method" && /^(?:charCodeAt|codePointAt)$/.test(input.name);
  if (!isCode || input.levels === 0) return undefined;
  if (input.args[0]?.levels) return input.object;
  const characters = collectionOfItem(input.object);
  if (characters?.kind === "method" && characters.name === "split") return characters.object;
  return characters && typeOf(file, characters).kind === "string" ? characters : undefined;
}

function grouped(hash: Hash, inputs: readonly Expr[], level: number): Part[] {
  const itemIn = (input: Expr): { list: Expr; loop: Loop } | undefined =>
    prefixesOf(input).flatMap((prefix) =>
      prefix.kind === "index" && prefix.index.kind === "position" && prefix.index.loop.level === level
        ? [{ list: prefix.object, loop: prefix.index.loop }]
        : [],
    )[0];
  return [...groupBy(inputs, (input) => itemIn(input)?.list.shape ?? input).values()].flatMap((group): Part[] => {
    const [subject] = group;
    const item = subject && itemIn(subject);
    if (item) return [{ kind: "list", ...item, parts: grouped(hash, group, level + 1) }];
    if (!subject) return [];
    return [
      isSuperHash(hash.file, subject)
        ? { kind: "super", call: subject }
        : { kind: "value", subject, by: { kind: "as hashed" } },
    ];
  });
}

/** Whether a chain of these parts would follow an order that the old hash may have ignored on purpose. */
export function imposesOrder(hash: Hash, parts: readonly Part[]): boolean {
  const { file, type, result } = hash;
  const equality = valueEqualityOf(type);
  const scalesTotal = (loop: Loop): boolean =>
    nodesOf([result]).some(
      (expr) =>
        expr.kind === "binary" &&
        /^(?:\*|<<|imul)$/.test(expr.op) &&
        expr.children.some(({ kind }) => kind === "const") &&
        nodesOf([expr], ({ children }) => children).some((part) => part.kind === "carried" && part.loop === loop),
    );
  return parts.some(
    (part) =>
      part.kind === "list" &&
      (imposesOrder(hash, part.parts) ||
        !(
          scalesTotal(part.loop) ||
          (equality && part.parts.flatMap(subjectsOf).some((item) => comparesByPosition(file, equality, item)))
        )),
  );
}
