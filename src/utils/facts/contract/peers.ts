import type { File } from "../../file.js";
import { groupBy, memo } from "../../memo.js";
import { valueEqualityOf } from "../../model/equality/equality.js";
import { type Fact, relates } from "../../model/equality/facts.js";
import { isSuperHash } from "../../model/hashes/hash-calls.js";
import { hashOf } from "../../model/hashes/hashes.js";
import { type ValueType, valueTypesIn } from "../../model/owners/value-types.js";
import { annotationOf, parametersOf } from "../../syntax/nodes.js";
import { descendants } from "../../syntax/search.js";
import { variableOf } from "../../syntax/variables.js";
import { isFixedField } from "../mixing/constancy.js";

/** Whether values of another class in the file, with a hash of its own, can be equal to this one's. */
export function hasPeer(type: ValueType): boolean {
  return typesWithPeers(type.file).has(type);
}

const typesWithPeers = memo((file: File): ReadonlySet<ValueType> => {
  const types = valueTypesIn(file).filter((type) => type.hash && !type.isComparer && !onlyDelegates(type));
  const accepted = types.flatMap((type) => circlesOf(type).map((circle) => ({ type, circle })));
  const circles = [...groupBy(accepted, ({ circle }) => circle).values()].map((group) => group.map(({ type }) => type));
  return new Set(circles.filter((circle) => circle.some(({ hash }) => hash !== circle[0]?.hash)).flat());
});

/** A hash that is its base class's follows it through any change. */
function onlyDelegates(type: ValueType): boolean {
  const hash = hashOf(type);
  return hash !== undefined && isSuperHash(type.file, hash.result);
}

/** Names for what its equals accepts. Two classes that share one compare the same things, and accept each other. */
function circlesOf(type: ValueType): string[] {
  const { equals } = type;
  const equality = valueEqualityOf(type);
  if (!equality || !equals?.fn || equality.facts.some((fact) => tellsClassesApart(type, fact))) return [];
  const [parameter] = parametersOf(equals.fn);
  const annotation = parameter && annotationOf(parameter);
  const annotated = (annotation ? descendants(annotation) : []).flatMap((node) =>
    node.type === "Identifier" ? (variableOf(node)?.defs[0]?.node ?? []) : [],
  );
  const tested = equality.atoms.flatMap(({ expr }) =>
    expr.kind === "binary" && expr.op === "instanceof" && expr.right.kind === "holder" ? [expr.right.owner.node] : [],
  );
  const comparisons = [...new Set(equality.facts.filter(relates).map(({ key }) => key))].sort().join();
  const isExclusive = equality.facts.some(
    ({ kind, expr }) => kind === "guard" && expr.kind === "binary" && expr.op === "instanceof",
  );
  return [equals.node, ...tested, ...(isExclusive ? [] : annotated)].map(({ range }) => `${range[0]} ${comparisons}`);
}

export function tellsClassesApart(type: ValueType, fact: Fact): boolean {
  return fact.key.startsWith("type ") || (fact.kind === "same" && isFixedField(type, fact.subject));
}
