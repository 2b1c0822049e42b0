import type { File } from "../../file.js";
import { uniqueBy } from "../../memo.js";
import type { Of } from "../../model/graph/expr.js";
import { typeOf, typeOfNode } from "../../model/lower/expr-types.js";
import { findField } from "../../model/owners/inheritance.js";
import { mayBeWrittenBlindly } from "../../model/state/possible-writes.js";
import { possibleChangesElsewhere } from "../../model/state/project-writes.js";
import { writesOf } from "../../model/state/writes.js";
import { enclosingFunction } from "../../syntax/nodes.js";
import { isInLintedFile } from "../../syntax/source.js";
import { afterModifiers, type Edit, insertAt, type Repair, suggestion } from "../text/edit.js";

/** Adds `readonly` to those of the fields that would still compile with it. */
export function addReadonly(file: File, reads: readonly Of<"read" | "method">[]): Repair | undefined {
  const edits = reads.flatMap((read) => readonlyEdits(file, read));
  return edits.length > 0 ? suggestion(...uniqueBy(edits, ({ range }) => range[0])) : undefined;
}

function readonlyEdits(file: File, { object, name }: Of<"read" | "method">): Edit[] {
  const holder = typeOf(file, object).owner;
  const field = holder && findField(holder, name);
  const node = field?.declaration;
  if (!field || (node?.type !== "TSParameterProperty" && node?.type !== "PropertyDefinition")) return [];
  const { owner } = field;
  const isInConstructor = writesOf(owner, name).every(
    (write) => !write.replaces || enclosingFunction(write.node) === owner.constructorFn,
  );
  const isReplacedElsewhere = (): boolean =>
    possibleChangesElsewhere(owner, name)?.some(({ replaces }) => replaces) ?? true;
  if (!isInLintedFile(node) || !isInConstructor || mayBeWrittenBlindly(owner, name) || isReplacedElsewhere()) return [];
  const start = afterModifiers(file, node, /^(?:public|protected|override|declare)$/);
  if (start === undefined) return [];
  // `readonly y = 0` would have the type 0, which the constructor could not assign to.
  const narrows =
    node.type === "PropertyDefinition" && !node.typeAnnotation && node.value && field.assignments.length > 0;
  if (!narrows) return [insertAt(start, "readonly ")];
  const isLiteral = /^(?:Literal|UnaryExpression|TemplateLiteral)$/.test(node.value?.type ?? "") && !node.computed;
  const { kind } = typeOfNode(file, node.value ?? node);
  return isLiteral && kind !== "unknown" && kind !== "object"
    ? [insertAt(start, "readonly "), insertAt(node.key.range[1], `: ${kind}`)]
    : [];
}
