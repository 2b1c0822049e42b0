import type { File } from "../../file.js";
import { collectionOfItem } from "../../model/equality/atoms.js";
import type { ValueEquality } from "../../model/equality/equality.js";
import { type Fact, ofKind, relates } from "../../model/equality/facts.js";
import { type Expr, nodesOf, sidelessShape } from "../../model/graph/expr.js";
import { uncopied } from "../../model/graph/idioms.js";
import { isChain, isPath, overlap, pathsIn, prefixesOf } from "../../model/graph/inputs.js";
import { NO_VALUE } from "../../model/graph/operators.js";
import { typeOf } from "../../model/lower/expr-types.js";
import { samplerOf, slotsIn } from "../evaluate/samples.js";

// Whether `equals` cares about order.

function mentions({ expr }: Fact, input: Expr): boolean {
  return pathsIn(expr).some((path) => overlap(path, input));
}

/** Whether `equals` may accept a value with these two inputs exchanged. */
export function mayAcceptExchange(file: File, { facts, atoms }: ValueEquality, first: Expr, second: Expr): boolean {
  const comparisons = ofKind(facts, "same");
  if (comparisons.some(({ subject }) => isChain(file, subject) && overlap(subject, first) !== overlap(subject, second)))
    return false;
  const joint = atoms.filter((atom) => relates(atom) && mentions(atom, first) && mentions(atom, second));
  return joint.some((atom) => !(atom.kind === "same" && tellsApart(file, atom.subject, first, second)));
}

function tellsApart(file: File, subject: Expr, first: Expr, second: Expr): boolean {
  if (isPath(subject)) return true;
  const evaluate = samplerOf(file, subject, "exact");
  const valueFor = (a: number, b: number): unknown =>
    evaluate(
      new Map(
        slotsIn(file, subject).map((slot) => [
          sidelessShape(slot),
          overlap(slot, first) ? a : overlap(slot, second) ? b : 1,
        ]),
      ),
    );
  const [straight, exchanged] = [valueFor(2, 3), valueFor(3, 2)];
  return straight !== NO_VALUE && typeof straight !== "object" && straight !== exchanged;
}

/** Whether `equals` compares the list that this item comes from position by position. */
export function comparesByPosition(file: File, { facts }: ValueEquality, item: Expr): boolean {
  const list = prefixesOf(item).find((prefix) => prefix.levels === 0 && isPath(prefix));
  // A collection that iterates itself may always give its items in one order.
  if (!list || list.kind === "input") return false;
  const isList = (expr: Expr | undefined): boolean =>
    expr !== undefined && sidelessShape(uncopied(expr)) === sidelessShape(list);
  const isText =
    typeOf(file, list).kind === "string" ||
    prefixesOf(item).some((part) => part.kind === "method" && /^(?:charCodeAt|codePointAt)$/.test(part.name));
  return ofKind(facts, "same").some(({ subject, by }) => {
    if (isText && by.kind === "strict" && isList(subject)) return true;
    if (subject.kind === "method" && /^(?:join|toString)$/.test(subject.name)) return isList(subject.object);
    if (subject.kind === "call" && subject.callee === "JSON.stringify") return isList(subject.args[0]);
    return nodesOf([subject]).some((part) => {
      const collection = part.levels ? collectionOfItem(part) : undefined;
      return (
        collection !== undefined &&
        (isList(collection) ||
          (collection.levels > 0 && prefixesOf(item).some(({ shape }) => shape === collection.shape)))
      );
    });
  });
}

/** Whether these are the key and the value of one entry of a map, which no equality can exchange. */
export function areKeyAndValue(file: File, first: Expr, second: Expr): boolean {
  if (first.kind !== "index" || second.kind !== "index" || first.object.shape !== second.object.shape) return false;
  const map = collectionOfItem(first.object);
  if (!map) return false;
  // Without a type, the form of the loop shows it: a callback that takes the two as separate arguments.
  const isListed =
    map.kind === "method" ? map.name === "entries" : map.kind === "call" && map.callee === "Object.entries";
  return isListed || typeOf(file, map).kind === "map" || first.node.type === "CallExpression";
}
