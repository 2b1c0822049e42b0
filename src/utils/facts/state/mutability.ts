import { HASH_HELPERS } from "../../libraries/index.js";
import { memo, uniqueBy } from "../../memo.js";
import { type Expr, nodesOf, type Of } from "../../model/graph/expr.js";
import { describeInput, fieldsIn, isField, isPath } from "../../model/graph/inputs.js";
import { type Hash, hashCallOf, hashOf } from "../../model/hashes/hashes.js";
import { typeOf } from "../../model/lower/expr-types.js";
import { pathOf } from "../../model/modules/paths.js";
import type { Owner } from "../../model/owners/owners.js";
import { valueTypesOf } from "../../model/owners/value-types.js";
import { laterWritesOf, type Write } from "../../model/state/writes.js";
import { memberOfType } from "../../model/types/members.js";

/** A hashed field that can change. */
export interface MutableField {
  readonly read: Of<"read">;
  readonly name: string;
  /** Empty for a field that is only declared writable. */
  readonly writes: readonly Write[];
}

function hashedReads({ result }: Hash): Of<"read">[] {
  return uniqueBy(
    nodesOf([result])
      .filter((expr) => expr.kind === "read")
      .filter(isPath),
    ({ shape }) => shape,
  );
}

export const mutableFieldsOf = memo((hash: Hash): readonly MutableField[] => {
  const { file } = hash;
  return hashedReads(hash).flatMap((read) => {
    const holder = typeOf(file, read.object);
    const writes =
      holder.owner && isField(read)
        ? laterWritesOf(holder.owner, read.name).filter((write) => changesHash(hash, read.name, write))
        : [];
    // A nested value with a hash of its own is reported where it is defined.
    const isOwnConcern = isField(read) || !holder.owner || valueTypesOf(holder.owner).every((type) => !type.hash);
    const isWritable =
      holder.isClass &&
      !holder.isReadonly &&
      isOwnConcern &&
      memberOfType(holder, read.name)?.isWritable &&
      !(holder.owner && freezesItself(holder.owner));
    return writes.length > 0 || isWritable ? [{ read, name: describeInput(read), writes }] : [];
  });
});

/** Whether a write to a field, or to something inside it, can change the hash. */
export function changesHash(hash: Hash, field: string, { replaces, part }: Pick<Write, "replaces" | "part">): boolean {
  if (!fieldsIn(hash.result).has(field)) return false;
  if (replaces) return true;
  const isTheField = (expr: Expr): boolean => expr.kind === "read" && expr.name === field && isField(expr);
  const uses = nodesOf([hash.result]).filter((expr) => expr.children.some(isTheField));
  return uses.some((use) => (part === undefined ? readsContents(use) : readsPart(hash, use, part)));
}

function readsContents(use: Expr): boolean {
  if (use.kind === "call")
    return !(HASH_HELPERS.get(use.callee)?.takes === "value" && HASH_HELPERS.get(use.callee)?.byIdentity);
  return use.kind === "unary" ? use.op === "..." : use.kind !== "binary" && use.kind !== "choice";
}

function readsPart({ file }: Hash, use: Expr, part: string): boolean {
  if (use.kind === "read" && use.name === part) return true;
  const [value] = hashCallOf(file, use)?.args ?? [];
  const owner = value && typeOf(file, value).owner;
  return (owner ? valueTypesOf(owner) : []).some((type) => {
    const nested = hashOf(type);
    return nested !== undefined && fieldsIn(nested.result).has(part);
  });
}

const freezesItself = memo(({ file, constructorFn }: Owner): boolean => {
  const statements = constructorFn?.body.type === "BlockStatement" ? constructorFn.body.body : [];
  return statements.some(
    (node) =>
      node.type === "ExpressionStatement" &&
      node.expression.type === "CallExpression" &&
      pathOf(file, node.expression.callee) === "Object.freeze" &&
      node.expression.arguments[0]?.type === "ThisExpression",
  );
});
