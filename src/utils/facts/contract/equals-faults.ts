import { groupBy, memo, uniqueBy } from "../../memo.js";
import { collectionOfItem } from "../../model/equality/atoms.js";
import type { ValueEquality } from "../../model/equality/equality.js";
import { ofKind, relates } from "../../model/equality/facts.js";
import { BOTH, dependencies, type Expr, nodesOf, OTHER, outcomesOf, sidelessShape } from "../../model/graph/expr.js";
import { measured } from "../../model/graph/idioms.js";
import { describeInput, fieldOf, fieldsIn, isChain, isField } from "../../model/graph/inputs.js";
import { hashOf } from "../../model/hashes/hashes.js";
import { typeOf } from "../../model/lower/expr-types.js";
import { originOf } from "../../model/lower/origins.js";
import { findField } from "../../model/owners/inheritance.js";
import type { ValueType } from "../../model/owners/value-types.js";
import { annotationOf, enclosingFunction, loopBodyOf, type Node, parametersOf } from "../../syntax/nodes.js";
import { descendants } from "../../syntax/search.js";
import { fixedLengthOf } from "../range/field-bounds.js";

export interface EqualsFault {
  readonly kind: "reflexive" | "partner" | "repeated" | "discarded" | "cache" | "prefix" | "alwaysTrue" | "unguarded";
  readonly at: Pick<Expr, "node" | "anchor">;
  readonly name: string;
  readonly partner?: string;
  /** The operand that should read the same thing on the other value, and the one that it should mirror. */
  readonly operands?: { wrong: Expr; right: Expr };
}

export function equalsFaults(type: ValueType, equality: ValueEquality): EqualsFault[] {
  const miscompared = [...reflexive(type, equality), ...wrongPartners(type, equality)];
  const always = miscompared.length === 0 ? alwaysTrue(equality) : [];
  const neglected =
    miscompared.length + always.length === 0 ? [...repeated(type, equality), ...discarded(equality)] : [];
  return [...miscompared, ...neglected, ...comparedCache(type, equality), ...prefixOnly(type, equality), ...always];
}

function isComparedProperly({ atoms }: ValueEquality, subject: Expr): boolean {
  return atoms.some(
    (atom) => (atom.kind === "same" || atom.kind === "close") && sidelessShape(atom.subject) === sidelessShape(subject),
  );
}

function reflexive({ file }: ValueType, equality: ValueEquality): EqualsFault[] {
  const ofItems = uniqueBy(
    ofKind(equality.atoms, "one-sided").filter(({ left }) => left.levels !== 0),
    ({ node }) => node,
  );
  return [...ofKind(equality.facts, "one-sided"), ...ofItems]
    .filter(
      ({ left, right }) =>
        left.shape === right.shape &&
        left.kind !== "input" &&
        isChain(file, left) &&
        !isComparedProperly(equality, left),
    )
    .map(({ expr, left, right }) => ({
      kind: "reflexive",
      at: expr,
      name: describeInput(left),
      operands: { wrong: right, right: left },
    }));
}

function wrongPartners({ owner, isComparer }: ValueType, equality: ValueEquality): EqualsFault[] {
  const compared = fieldsIn(equality.result);
  const isOwnField = (expr: Expr): boolean =>
    isField(expr) &&
    (isComparer ? compared.has(fieldOf(expr) ?? "") : findField(owner, fieldOf(expr) ?? "") !== undefined);
  return [...ofKind(equality.facts, "crossed"), ...ofKind(equality.facts, "one-sided")]
    .filter(({ left, right }) => isOwnField(left) && isOwnField(right) && fieldOf(left) !== fieldOf(right))
    .flatMap(({ expr, left, right }) => {
      const [neglected, wrong] = isComparedProperly(equality, left) ? [right, left] : [left, right];
      if (isComparedProperly(equality, neglected)) return [];
      return [
        {
          kind: "partner",
          at: expr,
          name: describeInput(neglected),
          partner: describeInput(wrong),
          operands: { wrong, right: neglected },
        },
      ];
    });
}

/** The same comparison written twice, while a field that the hash reads is not compared at all. */
function repeated(type: ValueType, { facts, result }: ValueEquality): EqualsFault[] {
  const written = ofKind(facts, "same").filter(({ expr, subject }) => isField(subject) && expr.anchor === expr.node);
  const [, again] =
    [
      ...groupBy(
        uniqueBy(written, ({ node }) => node),
        ({ expr }) => expr.shape,
      ).values(),
    ].find((group) => group.length > 1) ?? [];
  const hash = again && hashOf(type);
  const partner =
    hash &&
    [...fieldsIn(hash.result)].find(
      (field) => !fieldsIn(result).has(field) && originOf(type.owner, field).kind === "free",
    );
  return again && partner !== undefined
    ? [{ kind: "repeated", at: again.expr, name: describeInput(again.subject), partner }]
    : [];
}

/** A `forEach` whose callback does nothing but return a verdict, which goes nowhere. */
function discarded({ member }: ValueEquality): EqualsFault[] {
  const loops = descendants(member.node).filter((node) => node.type === "CallExpression");
  return loops.flatMap((loop): EqualsFault[] => {
    const callback = loopBodyOf(loop);
    if (!callback || loop.parent.type !== "ExpressionStatement") return [];
    const parts = descendants(callback.body);
    const hasEffect = parts.some(({ type }) =>
      /^(?:Expression|Throw)Statement$|^(?:Assignment|Update)Expression$/.test(type),
    );
    const verdict = parts.find(
      (part) =>
        part.type === "ReturnStatement" &&
        part.argument?.type === "Literal" &&
        part.argument.value === false &&
        enclosingFunction(part) === callback,
    );
    return verdict && !hasEffect ? [{ kind: "discarded", at: { node: verdict, anchor: verdict }, name: "" }] : [];
  });
}

/** A cache that is filled on first use differs between a value that was hashed and an equal one that was not. */
function comparedCache(type: ValueType, { facts }: ValueEquality): EqualsFault[] {
  const cache = hashOf(type)?.cache;
  if (cache?.kind !== "lazy") return [];
  const compared = ofKind(facts, "same").filter(({ subject }) => isField(subject) && fieldOf(subject) === cache.field);
  return compared.map(({ expr }) => ({ kind: "cache", at: expr, name: cache.name }));
}

function prefixOnly({ file, owner, isComparer }: ValueType, { facts, result }: ValueEquality): EqualsFault[] {
  // Any test of both values that is not of the items may be what settles their lengths.
  if (facts.some(({ kind }) => kind === "opaque" || kind === "sometimes")) return [];
  const others = ofKind(facts, "same").filter(({ loops }) => loops.length === 0);
  const reported = new Set<number>();
  return ofKind(facts, "same").flatMap(({ subject, loops: [loop] }) => {
    const shorter = loop?.count?.kind === "call" && loop.count.callee === "Math.min" ? loop.count : undefined;
    const list = loop?.source ?? (shorter?.args[0] && measured(shorter.args[0]));
    const isItem = nodesOf([subject]).some(
      (part) => sidelessShape(collectionOfItem(part) ?? part) === (list && sidelessShape(list)) && part.levels !== 0,
    );
    if (!loop || !list || !isItem || typeOf(file, list).isTuple || reported.has(sidelessShape(list))) return [];
    const beyondBound = nodesOf([result], (expr) => (expr === shorter ? [] : dependencies(expr)));
    const measuresOther = beyondBound.some(
      (expr) => (measured(expr) ?? ("loop" in expr ? expr.loop.source : undefined))?.shape === list.mirror,
    );
    const comparesSize = others.some(
      (other) =>
        typeOf(file, other.subject).kind !== "string" &&
        /len|size|count|rows|cols|width|height|dim|rank|shape|\bn$/i.test(describeInput(other.subject)),
    );
    // The length of a list that the class builds itself may follow from what else is compared.
    const isGiven = isField(list) && (isComparer || originOf(owner, fieldOf(list) ?? "").kind === "free");
    const isFixed = (!isGiven && others.length > 0) || fixedLengthOf(list) !== undefined;
    if (measuresOther || comparesSize || isFixed) return [];
    reported.add(sidelessShape(list));
    return [
      {
        kind: "prefix" as const,
        at: { node: loopHead(loop.node), anchor: subject.anchor },
        name: list.kind === "input" ? "this" : describeInput(list),
      },
    ];
  });
}

function loopHead(loop: Node): Node {
  if (loop.type === "ForStatement") return loop.test ?? loop;
  return loop.type === "CallExpression" ? loop.callee : loop.type === "ForOfStatement" ? loop.right : loop;
}

function alwaysTrue(equality: ValueEquality): EqualsFault[] {
  const { result, facts, events, member } = equality;
  const sides = events.reduce(
    (all, event) => all | (event.kind === "read" && fieldsIn(event.expr).size > 0 ? event.expr.sides : 0),
    0,
  );
  // Once the type guards have passed, every way through ends in true.
  const guards = new Set(
    facts.filter((fact) => !relates(fact) && fieldsIn(fact.expr).size === 0).map(({ expr }) => expr),
  );
  const isGuard = (test: Expr): boolean =>
    test.sides !== BOTH && fieldsIn(test).size === 0 && nodesOf([test]).some((expr) => guards.has(expr));
  const isTrue = (expr: Expr): boolean => (expr.kind === "const" ? Boolean(expr.value) : expr.kind === "mapped");
  const accepts = memo((expr: Expr): boolean => {
    if (expr.kind !== "choice")
      return expr.kind === "search" ? outcomesOf(expr).every(isTrue) : isTrue(expr) || isGuard(expr);
    const arms = [expr.then, expr.otherwise];
    if (isGuard(expr.test))
      return (
        arms.some((arm) => arm !== expr.test && accepts(arm)) &&
        arms.every((arm) => arm.kind === "const" || arm === expr.test || accepts(arm))
      );
    return (expr.then === expr.test || accepts(expr.then)) && accepts(expr.otherwise);
  });
  return sides === BOTH && accepts(result)
    ? [{ kind: "alwaysTrue", at: { node: member.keyNode, anchor: member.keyNode }, name: "" }]
    : [];
}

/** The first use of an `unknown` or `any` argument, if that use reads a property of it. */
export function unguardedRead({ isComparer }: ValueType, { member, events }: ValueEquality): EqualsFault | undefined {
  const [parameter] = member.fn && !isComparer ? parametersOf(member.fn) : [];
  const annotation = parameter && annotationOf(parameter)?.type;
  if (annotation !== "TSUnknownKeyword" && annotation !== "TSAnyKeyword") return undefined;
  const isIdentityTest = (expr: Expr): boolean =>
    expr.kind === "binary" && expr.children.every(({ kind }) => kind === "input") && expr.sides === BOTH;
  const first = events.find(
    (event) =>
      (event.kind === "read" || event.kind === "test" || event.kind === "use") &&
      (event.expr.sides & OTHER || event.expr.node.type === "TryStatement") &&
      !isIdentityTest(event.expr),
  );
  if (first?.kind !== "read" || !("optional" in first.expr) || first.expr.optional) return undefined;
  return { kind: "unguarded", at: first.expr, name: describeInput(first.expr) };
}
