import { groupBy, memo, uniqueBy } from "../../memo.js";
import { conditionsOf } from "../../model/equality/conditions.js";
import type { ValueEquality } from "../../model/equality/equality.js";
import { ofKind } from "../../model/equality/facts.js";
import type { EqualityFunction } from "../../model/equality/functions.js";
import type { Relation } from "../../model/equality/relations.js";
import { BOTH, type Expr, nodesOf, OTHER, outcomesOf, sidelessShape } from "../../model/graph/expr.js";
import { describeInput, fieldOf, fieldsIn, isChain, isField, isPath } from "../../model/graph/inputs.js";
import { hashOf } from "../../model/hashes/hashes.js";
import { originOf } from "../../model/lower/origins.js";
import { findField } from "../../model/owners/inheritance.js";
import type { ValueType } from "../../model/owners/value-types.js";
import { annotationOf, enclosingFunction, loopBodyOf, type Node, parametersOf } from "../../syntax/nodes.js";
import { descendants } from "../../syntax/search.js";
import { comparedByReference } from "./identity.js";
import { type Breach, brokenLaw } from "./laws.js";
import { prefixOnly } from "./prefixes.js";

export interface EqualsFault {
  readonly kind:
    | Breach["kind"]
    | "reflexive"
    | "partner"
    | "repeated"
    | "discarded"
    | "cache"
    | "prefix"
    | "alwaysTrue"
    | "reference";
  readonly at: Pick<Expr, "node" | "anchor">;
  readonly name: string;
  readonly partner?: string;
  readonly example?: readonly string[];
  /** The operand that should read the same thing on the other value, and the one that it should mirror. */
  readonly operands?: { wrong: Expr; right: Expr };
}

const faultsOf = memo((type: ValueType) =>
  memo((equality: ValueEquality): EqualsFault[] => {
    const slips = firstFound(
      () => [...reflexive(equality), ...wrongPartners(type, equality)],
      () => alwaysTrue(equality),
      () => [...repeated(type, equality), ...discarded(equality)],
    );
    return firstFound(
      () => [
        ...slips,
        ...comparedCache(type, equality),
        ...prefixOnly(type, equality),
        ...comparedByReference(type, equality),
      ],
      () => brokenLaws(type, equality),
    );
  }),
);

/** A slip that can be named explains more than the law that it breaks, so the laws are tried last. */
export function equalsFaults(type: ValueType, equality: ValueEquality): readonly EqualsFault[] {
  return faultsOf(type)(equality);
}

/** A name that promises a whole equality of lists, and not a test of some part. */
const WHOLE_EQUALITY = /^(?:is|are)?(?:deep|shallow|arrays?|lists?)?equals?(?:deep|arrays?|lists?)?$/i;

/** Many helpers compare only in part, and on purpose: the laws bind only one that is called `equals`. */
export function functionFaults(equality: EqualityFunction): EqualsFault[] {
  // Without types, two arguments that are treated differently may be a value and a pattern.
  const isTyped = parametersOf(equality.fn).some(annotationOf);
  const isCertain = ({ kind }: EqualsFault): boolean => isTyped || kind === "intransitive";
  return firstFound(
    () => [...reflexive(equality), ...wrongPartners(undefined, equality), ...discarded(equality)],
    () => (WHOLE_EQUALITY.test(equality.name) ? prefixOnly(undefined, equality) : []),
    () => (equality.name === "equals" ? brokenLaws(undefined, equality).filter(isCertain) : []),
  );
}

function firstFound(...searches: (() => EqualsFault[])[]): EqualsFault[] {
  return searches.reduce<EqualsFault[]>((found, search) => (found.length > 0 ? found : search()), []);
}

function brokenLaws(type: ValueType | undefined, equality: Relation): EqualsFault[] {
  const breach = brokenLaw(type, equality);
  return breach ? [breach] : [];
}

function isComparedProperly({ atoms }: Relation, subject: Expr): boolean {
  return atoms.some(
    (atom) => (atom.kind === "same" || atom.kind === "close") && sidelessShape(atom.subject) === sidelessShape(subject),
  );
}

function testsVariableAgainstItself(node: Node): boolean {
  return (
    node.type === "BinaryExpression" &&
    node.left.type === "Identifier" &&
    node.right.type === "Identifier" &&
    node.left.name === node.right.name
  );
}

function reflexive(equality: Relation): EqualsFault[] {
  // `x !== x` on a variable, or on both values, is how NaN is found.
  const tested = new Set(equality.atoms.map(({ expr }) => expr.shape));
  const isRead = (shape: number | undefined): boolean =>
    nodesOf([equality.result]).some((expr) => expr.shape === shape);
  const findsNaN = ({ node, mirror, children }: Expr): boolean =>
    tested.has(mirror) ||
    (testsVariableAgainstItself(node) &&
      (isRead(children[0]?.mirror) ||
        (node.parent?.type === "LogicalExpression" &&
          [node.parent.left, node.parent.right].every(testsVariableAgainstItself))));
  const ofItems = uniqueBy(
    ofKind(equality.atoms, "one-sided").filter(({ left }) => left.levels !== 0),
    ({ node }) => node,
  );
  return [...ofKind(equality.facts, "one-sided"), ...ofItems]
    .filter(
      ({ expr, left, right }) =>
        left.shape === right.shape &&
        !findsNaN(expr) &&
        left.kind !== "input" &&
        isChain(equality.file, left) &&
        !isComparedProperly(equality, left),
    )
    .map(({ expr, left, right }) => ({
      kind: "reflexive",
      at: expr,
      name: describeInput(left),
      operands: { wrong: right, right: left },
    }));
}

function wrongPartners(type: ValueType | undefined, equality: Relation): EqualsFault[] {
  const isPart = (expr: Expr): boolean =>
    type && !type.isComparer
      ? isField(expr) && findField(type.owner, fieldOf(expr) ?? "") !== undefined
      : isPath(expr) && expr.children[0]?.kind === "input" && expr.levels === 0;
  // The arguments of a function may differ in shape, unless one of the two parts is also compared with its namesake.
  const isOfOneKind = (parts: readonly Expr[]): boolean =>
    type !== undefined || parts.some((part) => isComparedProperly(equality, part));
  return [...ofKind(equality.facts, "crossed"), ...(type ? ofKind(equality.facts, "one-sided") : [])]
    .filter(
      ({ left, right }) =>
        isPart(left) && isPart(right) && sidelessShape(left) !== sidelessShape(right) && isOfOneKind([left, right]),
    )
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
function discarded({ fn }: Relation): EqualsFault[] {
  const loops = descendants(fn).filter((node) => node.type === "CallExpression");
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

function alwaysTrue({ result, events, member }: ValueEquality): EqualsFault[] {
  const sides = events.reduce(
    (all, event) => all | (event.kind === "read" && fieldsIn(event.expr).size > 0 ? event.expr.sides : 0),
    0,
  );
  const isTrue = (outcome: Expr): boolean =>
    outcome.kind === "const" ? Boolean(outcome.value) : outcome.kind === "mapped";
  const cannotFail = memo((expr: Expr): boolean =>
    expr.kind === "choice"
      ? (expr.then === expr.test || cannotFail(expr.then)) && cannotFail(expr.otherwise)
      : outcomesOf(expr).every(isTrue),
  );
  const isTypeGuard = (test: Expr): boolean => test.sides === OTHER && fieldsIn(test).size === 0;
  return sides === BOTH &&
    conditionsOf(result).every(({ expr, holds }) => isTypeGuard(expr) || (holds && cannotFail(expr)))
    ? [{ kind: "alwaysTrue", at: { node: member.keyNode, anchor: member.keyNode }, name: "" }]
    : [];
}
