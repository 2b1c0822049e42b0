import { unsettledPaths } from "../facts/agreement.js";
import { typeOfAnnotation } from "../model/annotations.js";
import { comparisonIn } from "../model/equality/atoms.js";
import { valueEqualityOf } from "../model/equality/equality.js";
import { typeOf } from "../model/expr-types.js";
import { isNullish, nodesOf, outcomesOf, type Expr } from "../model/expr.js";
import type { Hash } from "../model/hashes.js";
import { findField } from "../model/inheritance.js";
import { fieldsIn, isPath, overlap, pathsIn } from "../model/inputs.js";
import { ownerOfThis } from "../model/owners.js";
import type { Type } from "../model/types.js";
import { writesOf } from "../model/writes.js";
import { contains, enclosingFunction, parametersOf, unwrap, type Node } from "../syntax/nodes.js";
import { descendants } from "../syntax/search.js";
import { variableOf, type Variable } from "../syntax/variables.js";
import { writeChain, type Chain } from "./chain.js";
import { replace, type Repair } from "./edit.js";
import { fitsLanguage } from "./language.js";
import { Needs } from "./needs.js";
import { orphansOf } from "./orphans.js";
import { inBody, inExpression, inStatements, type Placement } from "./placement.js";
import { fieldsOfPart, planFor, subjectsOf, type Plan, type Selection } from "./plan.js";
import { arrowOf, isAlwaysEvaluated, sinkOf, statementOf, type Sink } from "./site.js";
import { isPure, sliceBefore } from "./slice.js";
import { styleOf } from "./style.js";
import { authoredHashes } from "./terms.js";

export interface RewriteOptions {
  readonly selection?: Selection;
  /** Fields to leave out besides those that the selection does. */
  readonly without?: ReadonlySet<string>;
  /** What is wrong. The rewrite keeps none of the author's terms that hold it. */
  readonly fault?: Node;
  /** Whether the fault is a side effect, which the rewrite may then drop. */
  readonly dropsEffects?: boolean;
  readonly dropsCache?: boolean;
}

/** Replaces what a hash computes with the generated chain. */
export function rewriteHash(hash: Hash, options: RewriteOptions = {}): (Repair & Pick<Chain, "spreads">) | undefined {
  const { file, type, fn } = hash;
  const plan = planFor(type, hash, options.selection ?? "hashed", options.without);
  // A function that the member only refers to may have other callers.
  if (!plan || (type?.hash && !contains(type.hash.node, fn))) return undefined;
  const sink = options.dropsCache ? undefined : sinkOf(hash);
  const placement = (sink && placeAtSink(hash, plan, sink)) ?? inBody(file, fn);
  const needs = new Needs(file, placement.removed[0] ?? fn.body);
  const takesValue = !type || type.isComparer ? parametersOf(fn).length > 0 : false;
  const lacksThis = type?.owner.node.type === "ObjectExpression" && fn.type === "ArrowFunctionExpression";
  const chain = writeChain(plan, {
    place: { file, taker: takesValue ? fn : undefined, owner: type?.owner ?? ownerOfThis(file, fn.body), lacksThis },
    column: { style: styleOf(file), indent: placement.indent },
    taken: namesLeft(hash, placement),
    authored: authoredHashes(hash, options.fault),
    protocol: type?.protocol,
    needs,
  });
  const edits = placement.edits(chain);
  const replacement = edits.map(({ text }) => text).join(" ");
  if (chain.parts.length === 0 || !fitsLanguage(file, chain.lines)) return undefined;
  const orphans = orphansOf(file, {
    nodes: placement.removed,
    replacement,
    owner: type?.owner,
    extended: needs.extended,
  });
  // Callers of a hash that is text or a bigint use it as one.
  const isOtherType = ({ kind }: Type): boolean => kind === "string" || kind === "bigint";
  const declared = fn.returnType?.typeAnnotation;
  const retyping = declared && isOtherType(typeOfAnnotation(file, declared)) ? [replace(declared, "number")] : [];
  const changesType =
    retyping.length > 0 || outcomesOf(hash.result).some((outcome) => isOtherType(typeOf(file, outcome)));
  const isSafe =
    type !== undefined &&
    !changesType &&
    chain.isCertain &&
    orphans.isClean &&
    keepsTheRest(hash, plan, chain, placement, options);
  return { edits: [...needs.edits(), ...retyping, ...edits, ...orphans.edits], isSafe, spreads: chain.spreads };
}

function placeAtSink(hash: Hash, plan: Plan, sink: Sink): Placement {
  const { file, cache } = hash;
  const statement = statementOf(sink.node);
  const fn = enclosingFunction(sink.node);
  if (!statement || !fn) return inExpression(file, sink, arrowOf(sink.node));
  const value = unwrap(sink.node);
  const variable = value.type === "Identifier" ? variableOf(file.source, value) : undefined;
  const isUsedAgain = ({ references }: Variable): boolean =>
    references.some(({ identifier }) => identifier !== value && identifier.range[0] >= statement.range[0]);
  const carrier = variable && isUsedAgain(variable) ? variable : undefined;
  const mentionsCache = (node: Node): boolean =>
    cache !== undefined &&
    descendants(file.source, node).some((part) => "name" in part && part.name === cache.name.replace("#", ""));
  const stays = (candidate: Node): boolean => mentionsCache(candidate) || isLawfulGuard(hash, plan, candidate);
  const removed = sliceBefore(file, {
    fn,
    statement,
    sink: sink.node,
    carrier,
    stays,
    onlyFeeders: fn === hash.type?.owner.constructorFn,
  });
  // A chain before `cache ??= ...` would run on every call, which is right only if the old code did.
  const defeatsCache = removed.length === 0 && !isAlwaysEvaluated(sink.node, statement);
  return defeatsCache ? inExpression(file, sink, undefined) : inStatements(file, { sink, statement, removed, carrier });
}

/** `if (test) return constant;`, where equal values agree on the test. */
function isLawfulGuard(hash: Hash, plan: Plan, statement: Node): boolean {
  if (statement.type !== "IfStatement" || statement.alternate) return false;
  const guard = nodesOf([hash.result]).find(
    (expr) => expr.kind === "choice" && expr.node === statement && expr.then.kind === "const",
  );
  const exits = descendants(hash.file.source, statement.consequent).some(({ type }) => type === "ReturnStatement");
  return exits && guard?.kind === "choice" && isSettled(hash, plan, guard.test);
}

function isSettled({ file, type }: Hash, plan: Plan, test: Expr): boolean {
  const subjects = plan.parts.flatMap(subjectsOf);
  const equality = valueEqualityOf(type);
  const isPlanned = (path: Expr): boolean => subjects.flatMap(pathsIn).some((subject) => overlap(subject, path));
  if (!pathsIn(test).every(isPlanned) || test.sides === 0) return false;
  if (!equality || unsettledPaths(test, equality).length === 0) return true;
  // Whatever equals makes of a value, it does not take a missing one for a present one.
  const tested = test.kind === "unary" && test.op === "!" ? test.operand : test;
  const comparison = comparisonIn(file, tested);
  return comparison
    ? isNullish(comparison.right) && comparison.by.kind === "loose"
    : isPath(tested) && typeOf(file, tested).kind === "object";
}

/** The names that the code around the chain goes on using. */
function namesLeft({ file, fn }: Hash, { removed }: Placement): Set<string> {
  const gone = new Set(removed.flatMap((node) => descendants(file.source, node)));
  const scope = enclosingFunction(removed[0] ?? fn.body) ?? removed[0] ?? fn;
  const isProperty = (id: Node): boolean =>
    id.parent?.type === "MemberExpression" && id.parent.property === id && !id.parent.computed;
  const names = descendants(file.source, scope).flatMap((node) => {
    if (node.type !== "Identifier" || isProperty(node)) return [];
    const declaration = variableOf(file.source, node)?.identifiers[0];
    return gone.has(node) && declaration && gone.has(declaration) ? [] : [node.name];
  });
  return new Set([...names, file.settings.hashFunction?.name ?? ""]);
}

/** Whether all that the rewrite takes away is the old computation, and all that it leaves still holds. */
function keepsTheRest(
  hash: Hash,
  plan: Plan,
  chain: Chain,
  { removed, comments }: Placement,
  { dropsEffects, fault }: RewriteOptions,
): boolean {
  const { file, cache, result } = hash;
  const isGone = (node: Node): boolean => removed.some((old) => contains(old, node));
  const scope = enclosingFunction(removed[0] ?? hash.fn.body) ?? removed[0] ?? hash.fn;
  const branchesLeft = nodesOf([result]).filter(
    (expr) => expr.kind === "choice" && expr.anchor === expr.node && contains(scope, expr.node) && !isGone(expr.node),
  );
  return (
    !comments.some(({ value }) => /@ts-(?:expect-error|ignore)/.test(value)) &&
    (dropsEffects === true || removed.every((node) => isPure(file, scope, node))) &&
    (!fault || isGone(fault) || !contains(scope, fault) || removed.some((node) => contains(fault, node))) &&
    branchesLeft.every(
      (expr) =>
        expr.kind === "choice" &&
        isSettled(hash, plan, expr.test) &&
        (expr.then.kind === "const" || expr.otherwise.kind === "const"),
    ) &&
    (!cache || cache.kind === "library" || !isGone(cache.node)) &&
    (!cache ||
      chain.parts
        .flatMap(fieldsOfPart)
        .every((field) => fieldsIn(result).has(field) || isSetBefore(hash, field, cache.node))) &&
    (cache?.kind !== "eager" ||
      !contains(scope, cache.node) ||
      hash.type === undefined ||
      writesOf(hash.type.owner, cache.name).every(({ node }) => node === cache.node))
  );
}

/** A field that a stored hash newly reads must have its value by then. */
function isSetBefore({ type, cache }: Hash, name: string, store: Node): boolean {
  const field = type && findField(type.owner, name);
  if (cache?.kind !== "eager") return true;
  if (!field || store.type === "PropertyDefinition") return false;
  return writesOf(field.owner, name).every(({ node }) => field.owner !== type.owner || node.range[1] <= store.range[0]);
}
