import { hasPeer } from "../../facts/contract/peers.js";
import { INT32 } from "../../facts/range/intervals.js";
import { rangeOf } from "../../facts/range/range.js";
import { type File, hashWords, isHashKey } from "../../file.js";
import { HASH_HELPERS } from "../../libraries/index.js";
import { memo } from "../../memo.js";
import { type Expr, outcomesOf, untruncated } from "../../model/graph/expr.js";
import { type Hash, helpersOfMembers, memberHashesIn } from "../../model/hashes/hashes.js";
import { typeOf } from "../../model/lower/expr-types.js";
import { keyOf, pathOf } from "../../model/modules/paths.js";
import { findField, findMember } from "../../model/owners/inheritance.js";
import { definedKey } from "../../model/owners/value-types.js";
import { accessesNamed } from "../../model/state/accesses.js";
import { writesOf } from "../../model/state/writes.js";
import { typeOfAnnotation } from "../../model/types/annotations.js";
import { dictionaryOf } from "../../sites/collections.js";
import { saysHash } from "../../syntax/names.js";
import {
  callOf,
  closest,
  contains,
  type FunctionNode,
  methodCall,
  type Node,
  parametersOf,
  wrapped,
  writeTo,
} from "../../syntax/nodes.js";
import { nodesAround } from "../../syntax/search.js";
import { variablesDeclaredBy } from "../../syntax/source.js";
import { readsOf, resolve, variableOf } from "../../syntax/variables.js";

/** Whether other code may rely on the values of the old hash. `scope` is the code that computes it. */
export function hasDependents(hash: Hash, scope: Node): boolean {
  return (
    changesContract(hash) ||
    hasNarrowerType(hash) ||
    operatorsOnHashes(hash.file).has(INDEXING) ||
    isStoredElsewhere(hash, scope) ||
    isComputedElsewhere(hash) ||
    (hash.type !== undefined && hasPeer(hash.type))
  );
}

/** Whether callers may rely on something of the old hash that a chain does not have: text, a small range or a seed. */
function changesContract({ file, fn, result, type }: Hash): boolean {
  const isBounded = (outcome: Expr): boolean => {
    const last = untruncated(
      outcome.kind === "call" && outcome.callee === "Math.abs" ? (outcome.args[0] ?? outcome) : outcome,
    );
    return (
      last.kind === "binary" &&
      last.sides !== 0 &&
      (last.op === "%" || (last.op === "&" && rangeOf(file, last).max < INT32.max))
    );
  };
  const takesMore = parametersOf(fn).length > (type?.isComparer ? 1 : 0);
  return (
    takesMore ||
    outcomesOf(result).some((outcome) => /^(?:string|bigint)$/.test(typeOf(file, outcome).kind) || isBounded(outcome))
  );
}

/** A literal or a branded type, which a plain number is not. */
function hasNarrowerType({ file, fn, result, events }: Hash): boolean {
  const declared = fn.returnType?.typeAnnotation;
  const isNumber = (type: Node | undefined): boolean => type?.type === "TSNumberKeyword";
  if (isNumber(declared)) return false;
  if (declared && typeOfAnnotation(file, declared).values !== undefined) return true;
  const returned = new Set(outcomesOf(result).map(({ shape }) => shape));
  return events.some(
    (event) => event.kind === "cast" && returned.has(event.expr.shape) && !isNumber(event.types.at(-1)),
  );
}

const codeOfHashes = memo(
  (file: File): ReadonlySet<Node> =>
    new Set([
      ...memberHashesIn(file).flatMap(({ fn, cache }) => (cache ? [fn, cache.node] : [fn])),
      ...helpersOfMembers(file),
    ]),
);

function isOutsideHashes(file: File, node: Node): boolean {
  return closest(node, (around) => codeOfHashes(file).has(around)) === undefined;
}

/** The places where the rest of the file takes a value's hash. */
const hashUses = memo((file: File): Node[] =>
  nodesAround(file.source, hashWords(file)).flatMap((node) => {
    if (node.type !== "MemberExpression" && node.type !== "Identifier") return [];
    const isMember =
      node.type === "MemberExpression" && isHashKey(file, keyOf(file, node.property, node.computed) ?? "");
    const call = callOf(node);
    const isUse = isMember ? !writeTo(node) : call && HASH_HELPERS.get(pathOf(file, node) ?? "")?.takes === "value";
    return isUse && isOutsideHashes(file, node) ? [call ?? node] : [];
  }),
);

const INDEXING = "[]";

/** The operators that first meet those hashes, directly or through variables. */
const operatorsOnHashes = memo((file: File): ReadonlySet<string> => {
  const operators = new Set<string>();
  const values = new Set(hashUses(file));
  for (const value of values) {
    const { parent } = wrapped(value);
    if (parent?.type === "VariableDeclarator")
      for (const read of variablesDeclaredBy(parent).flatMap(readsOf)) values.add(read);
    else if (
      parent?.type === "MemberExpression" &&
      parent.object !== wrapped(value) &&
      !dictionaryOf(file, parent.object)
    )
      operators.add(INDEXING);
    else if (parent && "operator" in parent) operators.add(parent.operator.replace(/=$/, ""));
  }
  return operators;
});

/** A cache that other code fills would still hold hashes that were computed the old way. */
function isStoredElsewhere({ type, cache, fn }: Hash, scope: Node): boolean {
  if (!type || cache?.field === undefined) return false;
  const writes = writesOf(type.owner, cache.field);
  if (cache.kind === "eager") return contains(scope, cache.node) && writes.length > 1;
  const resetsOrRefills = (write: Node): boolean => {
    if (write.type !== "AssignmentExpression") return write.type === "UnaryExpression";
    const value = resolve(write.right);
    const called = findMember(type.owner, methodCall(value)?.name ?? "")?.fn;
    return called ? called === fn || called === scope : isPlaceholder(value);
  };
  return (
    findField(type.owner, cache.field)?.declaration?.type === "TSParameterProperty" ||
    writes.some(({ node }) => !contains(fn, node) && !contains(scope, node) && !resetsOrRefills(node))
  );
}

function isPlaceholder(value: Node): boolean {
  return (
    value.type === "Literal" || value.type === "UnaryExpression" || (value.type === "Identifier" && !variableOf(value))
  );
}

/** A function that gives the whole hash from the parts, so that others can compute it without a value. */
function isComputedElsewhere({ file, result, type }: Hash): boolean {
  const via = result.via ?? untruncated(result).via;
  if (!via?.args.some(({ sides }) => sides !== 0)) return false;
  const member = type && findMember(type.owner, via.name, true);
  const isPublished = member?.fn === via.fn && member.visibility === "public" && saysHash(via.name);
  return isPublished || hasOtherCallers(file)(via.fn);
}

const hasOtherCallers = memo((file: File) =>
  memo((fn: FunctionNode): boolean => {
    const key = definedKey(file, fn.parent);
    const [variable] = variablesDeclaredBy(fn.type === "FunctionDeclaration" ? fn : fn.parent);
    const uses = key === undefined ? (variable ? readsOf(variable) : []) : accessesNamed(file, key);
    return uses.some((use) => callOf(use) !== undefined && isOutsideHashes(file, use));
  }),
);
