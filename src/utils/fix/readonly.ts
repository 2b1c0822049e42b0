import { uniqueBy } from "../memo.js";
import { typeOf } from "../model/expr-types.js";
import type { Of } from "../model/expr.js";
import type { File } from "../model/file.js";
import { findField } from "../model/inheritance.js";
import { mayBeWrittenBlindly, writesOf } from "../model/writes.js";
import { enclosingFunction } from "../syntax/nodes.js";
import { insertAt, suggestion, type Edit, type Repair } from "./edit.js";

/** Adds `readonly` to those of the fields that would still compile with it. */
export function addReadonly(file: File, reads: readonly Of<"read">[]): Repair | undefined {
  const edits = reads.flatMap((read) => readonlyEdit(file, read) ?? []);
  return edits.length > 0 ? suggestion(...uniqueBy(edits, ({ range }) => range[0])) : undefined;
}

function readonlyEdit(file: File, { object, name }: Of<"read">): Edit | undefined {
  const holder = typeOf(file, object).owner;
  const field = holder && findField(holder, name);
  const node = field?.declaration;
  if (!field || (node?.type !== "TSParameterProperty" && node?.type !== "PropertyDefinition")) return undefined;
  const { owner } = field;
  const isInConstructor = writesOf(owner, name).every(
    (write) => !write.replaces || enclosingFunction(write.node) === owner.constructorFn,
  );
  if (!isInConstructor || mayBeWrittenBlindly(owner, name)) return undefined;
  const start =
    node.type === "TSParameterProperty"
      ? node.parameter
      : node.computed
        ? file.source.getTokenBefore(node.key)
        : node.key;
  // A parameter's range takes in its decorators.
  const token =
    start &&
    (node.decorators.length > 0 && node.type === "TSParameterProperty"
      ? file.source.getFirstToken(
          node,
          ({ value, range }) => value === name && range[0] >= (node.decorators.at(-1)?.range[1] ?? 0),
        )
      : start);
  return token ? insertAt(token.range[0], "readonly ") : undefined;
}
