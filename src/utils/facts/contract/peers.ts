import type { File } from "../../file.js";
import { groupBy, memo } from "../../memo.js";
import { valueEqualityOf } from "../../model/equality/equality.js";
import { type Fact, relates } from "../../model/equality/facts.js";
import { isSuperHash } from "../../model/hashes/hash-calls.js";
import { hashOf } from "../../model/hashes/hashes.js";
import { othersFor } from "../../model/owners/elsewhere.js";
import { lineageOf } from "../../model/owners/inheritance.js";
import { type Owner, ownerOf } from "../../model/owners/owners.js";
import { declarationsOf } from "../../model/owners/signatures.js";
import { type ValueType, valueTypesIn, valueTypesOf } from "../../model/owners/value-types.js";
import { annotationOf, isClass, type Node, parametersOf } from "../../syntax/nodes.js";
import { descendants, escapeRegExp } from "../../syntax/search.js";
import { isFixedField } from "../mixing/constancy.js";

/** Whether values of another class, with a hash of its own, can be equal to this one's. */
export function hasPeer(type: ValueType): boolean {
  return typesWithPeers(type.file).has(type);
}

const typesWithPeers = memo((file: File): ReadonlySet<ValueType> => {
  const own = valueTypesIn(file);
  const types = [...new Set([...own, ...own.flatMap(relativesElsewhere)])].filter(
    (type) => type.hash && !type.isComparer && !onlyDelegates(type),
  );
  const accepted = types.flatMap((type) => circlesOf(type).map((circle) => ({ type, circle })));
  const circles = [...groupBy(accepted, ({ circle }) => circle).values()].map((group) => group.map(({ type }) => type));
  return new Set(circles.filter((circle) => circle.some(({ hash }) => hash !== circle[0]?.hash)).flat());
});

/** The value types of other files that it inherits from, tests for, or shares the type of its argument with. */
function relativesElsewhere(type: ValueType): ValueType[] {
  const { file, owner } = type;
  const named = acceptedDeclarations(type).filter((node) => node !== owner.node);
  const classes = [
    ...lineageOf(owner),
    ...testedClasses(type),
    ...named.filter(isClass).map((node) => ownerOf(file, node)),
  ];
  const sharers = named.flatMap((node) =>
    node.type === "TSInterfaceDeclaration" || node.type === "TSTypeAliasDeclaration"
      ? othersFor(file, (project) =>
          project.matching(new RegExp(`quals\\w*\\]?\\([^)]*${escapeRegExp(node.id.name)}`), /[Hh]ash/),
        ).files
      : [],
  );
  return [...classes.filter((other) => other.file !== file).flatMap(valueTypesOf), ...sharers.flatMap(valueTypesIn)];
}

function testedClasses(type: ValueType): Owner[] {
  return (valueEqualityOf(type)?.atoms ?? []).flatMap(({ expr }) =>
    expr.kind === "binary" && expr.op === "instanceof" && expr.right.kind === "holder" ? [expr.right.owner] : [],
  );
}

/** What the type of its argument is declared with, unless `instanceof` decides. */
function acceptedDeclarations(type: ValueType): Node[] {
  const [parameter] = type.equals?.fn ? parametersOf(type.equals.fn) : [];
  const annotation = parameter && annotationOf(parameter);
  const isExclusive = valueEqualityOf(type)?.facts.some(
    ({ kind, expr }) => kind === "guard" && expr.kind === "binary" && expr.op === "instanceof",
  );
  return (annotation && !isExclusive ? descendants(annotation) : []).flatMap((node) =>
    node.type === "Identifier" ? (declarationsOf(type.file, node)[0] ?? []) : [],
  );
}

/** A hash that is its base class's follows it through any change. */
function onlyDelegates(type: ValueType): boolean {
  const hash = hashOf(type);
  return hash !== undefined && isSuperHash(type.file, hash.result);
}

/** Names for what its equals accepts. Two classes that share one compare the same things, and accept each other. */
function circlesOf(type: ValueType): string[] {
  const { equals } = type;
  const equality = valueEqualityOf(type);
  if (!equality || !equals || equality.facts.some((fact) => tellsClassesApart(type, fact))) return [];
  const comparisons = [...new Set(equality.facts.filter(relates).map(({ key }) => key))].sort().join();
  const names = [equals.node, ...testedClasses(type).map(({ node }) => node), ...acceptedDeclarations(type)];
  return names.map(({ range }) => `${range[0]} ${comparisons}`);
}

export function tellsClassesApart(type: ValueType, fact: Fact): boolean {
  return fact.key.startsWith("type ") || (fact.kind === "same" && isFixedField(type, fact.subject));
}
