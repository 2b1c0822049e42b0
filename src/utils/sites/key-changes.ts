import type { TSESTree } from "@typescript-eslint/utils";
import type { File } from "../file.js";
import { memo } from "../memo.js";
import { pathOf } from "../model/modules/paths.js";
import { findMember, findSetter } from "../model/owners/inheritance.js";
import { thisBinder } from "../model/owners/owners.js";
import { fieldsAssignedBy, writeThrough } from "../model/state/writes.js";
import type { Type } from "../model/types/types.js";
import {
  accessOn,
  callOf,
  type FunctionNode,
  type Node,
  propertyName,
  unwrap,
  wrapped,
  writeTo,
} from "../syntax/nodes.js";
import { descendants } from "../syntax/search.js";
import { definitionOf, isReassigned, MAX_ALIASES, readsOf, type Variable, variableOf } from "../syntax/variables.js";
import { libraryKeyUses } from "./collections.js";
import { parameterFor } from "./functions.js";
import type { HashedState } from "./key-types.js";

/** How many of the file's own functions a key is followed into. */
export const MAX_CALLS = 3;

/** Through `const alias = key`. */
export function rootVariable(file: File, node: Node, hops = 0): Variable | undefined {
  const id = unwrap(node);
  const variable = id.type === "Identifier" ? variableOf(id) : undefined;
  const definition = variable && definitionOf(variable);
  return definition?.type === "Identifier" && hops < MAX_ALIASES ? rootVariable(file, definition, hops + 1) : variable;
}

interface Subject {
  readonly file: File;
  readonly type: Type;
  readonly state: HashedState;
}

interface Change {
  readonly node: Node;
  readonly field: string;
}

/** The writes to hashed state that go through these references to a key. */
export function changesTo(subject: Subject, references: readonly Node[], depth = 0): Change[] {
  const { file } = subject;
  return references.flatMap((reference): Change[] => {
    const access = accessOn(reference);
    if (access) return changesThrough(subject, access, new Set());
    const value = wrapped(reference);
    const { parent } = value;
    if (depth >= MAX_CALLS) return [];
    if (parent?.type === "VariableDeclarator" && parent.id.type === "Identifier") {
      const alias = variableOf(parent.id);
      return alias && !isReassigned(alias) ? changesTo(subject, readsOf(alias), depth + 1) : [];
    }
    if (parent?.type !== "CallExpression") return [];
    const parameter = parameterFor(file, parent, value);
    // A function that takes the key out of a collection first answers for its own writes.
    const isCareful =
      parameter && libraryKeyUses(file).some(({ keys }) => keys.some((key) => rootVariable(file, key) === parameter));
    const [inner] =
      parameter && !isCareful && !isReassigned(parameter)
        ? changesTo(subject, readsOf(parameter), depth + 1)
        : assignedBy(subject, parent, value);
    return inner ? [{ node: parent, field: inner.field }] : [];
  });
}

/** `Object.assign(key, { field: ... })`. */
function assignedBy({ file, state }: Subject, call: TSESTree.CallExpression, target: Node): Change[] {
  if (call.arguments[0] !== target || pathOf(file, call.callee) !== "Object.assign") return [];
  return fieldsAssignedBy(file, call)
    .filter((field) => state.isChangedBy(field, { replaces: true, part: undefined }))
    .map((field) => ({ node: call, field }));
}

/** What `key.name...` changes of the hashed state: by a write, or through the setter or method that it runs. */
function changesThrough(subject: Subject, access: TSESTree.MemberExpression, seen: Set<Node>): Change[] {
  const { type, state } = subject;
  const name = propertyName(access) ?? "";
  const { owner } = type;
  const direct = writeTo(access);
  const write = owner ? writeThrough(owner, access) : direct && { node: direct, replaces: true, part: undefined };
  if (write && state.isChangedBy(name, write)) return [{ node: write.node, field: name }];
  const node = direct ?? callOf(access);
  if (!node) return [];
  const fn = owner && (direct ? findSetter(owner, name) : findMember(owner, name))?.fn;
  if (!fn || seen.has(fn) || fn === state.hash?.fn) return [];
  seen.add(fn);
  const [inner] = ownAccesses(fn).flatMap((own) => changesThrough(subject, own, seen));
  return inner ? [{ node, field: inner.field }] : [];
}

const ownAccesses = memo((fn: FunctionNode): TSESTree.MemberExpression[] => {
  const binder = thisBinder(fn.body);
  return descendants(fn.body).flatMap((node) =>
    node.type === "ThisExpression" && thisBinder(node) === binder ? (accessOn(node) ?? []) : [],
  );
});
