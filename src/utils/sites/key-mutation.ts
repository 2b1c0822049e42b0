import type { TSESTree } from "@typescript-eslint/utils";
import { groupBy, memo } from "../memo.js";
import type { File } from "../model/file.js";
import type { Hash } from "../model/hashes.js";
import { pathOf } from "../model/imports.js";
import { findMember, findSetter } from "../model/inheritance.js";
import { thisBinder, type Owner } from "../model/owners.js";
import type { Type } from "../model/types.js";
import { fieldsAssignedBy, writeThrough } from "../model/writes.js";
import {
  accessOn,
  callOf,
  closest,
  enclosingFunction,
  methodCall,
  propertyName,
  unwrap,
  wrapped,
  writeTo,
  type FunctionNode,
  type Node,
} from "../syntax/nodes.js";
import { descendants } from "../syntax/search.js";
import { definitionOf, isReassigned, MAX_ALIASES, readsOf, variableOf, type Variable } from "../syntax/variables.js";
import { isInsertion, libraryKeyUses, type KeyUse } from "./collections.js";
import { canFollow, runnerOf } from "./control-flow.js";
import { argumentsOf, callsOf, parameterFor } from "./flow.js";
import { hashedStateOf, protocolOf, typeOfKey, usesThrough, type HashedState } from "./key-types.js";

export interface KeyMutation {
  readonly node: Node;
  readonly key: string;
  readonly field: string;
  readonly insertion: KeyUse;
  /** The call that inserts it, which may be of a function that makes the insertion. */
  readonly insertedAt: Node;
  readonly hash: Hash | undefined;
}

/** How many of the file's own functions a key is followed into. */
const MAX_CALLS = 3;

interface Touch {
  readonly use: KeyUse;
  readonly at: Node;
  readonly variable: Variable;
  readonly key: Node;
}

export function keyMutations(file: File): KeyMutation[] {
  const uses = libraryKeyUses(file).filter(({ kind }) => kind.keyedBy === "members");
  const touches = groupBy(
    uses.flatMap((use) => use.keys.flatMap((key) => touchesOf(file, use, key, use.call, 0))),
    ({ variable }) => variable,
  );
  const clears = uses.filter(({ operation }) => operation === "clear");
  return [...touches].flatMap(([variable, all]) => {
    const insertions = all.filter(({ use }) => isInsertion(use) && !isDiscarded(use));
    const [first] = insertions;
    const protocol = first && protocolOf(file, first.use.kind);
    const type = first && typeOfKey(file, first.key);
    const state = type && protocol && hashedStateOf(type, protocol);
    if (!state) return [];
    const rebindings = variable.references
      .filter((reference) => reference.isWrite() && !reference.init)
      .map(({ identifier }) => identifier);
    const removals = [
      ...all.filter(({ use }) => use.operation === "remove" && !isDiscarded(use)),
      ...clears.map((use) => ({ use, at: use.call })),
    ];
    return changesTo({ file, type, state }, variable, 0).flatMap(({ node, field }) => {
      const insertion = insertions.findLast(({ use, at }) => {
        const blockers = removals.filter((removal) => mayBeSame(removal.use, use)).map((removal) => removal.at);
        return occurrences(file, node, at).some((later) =>
          canFollow(at, later, [...blockers, ...rebindings], variable.identifiers[0]),
        );
      });
      return insertion
        ? [{ node, field, key: variable.name, insertion: insertion.use, insertedAt: insertion.at, hash: state.hash }]
        : [];
    });
  });
}

/** The variable behind a key, and behind the arguments of a function that uses its parameter as one. */
function touchesOf(file: File, use: KeyUse, key: Node, at: Node, depth: number): Touch[] {
  const variable = rootVariable(file, key);
  if (!variable) return [];
  const callers = depth < MAX_CALLS ? argumentsOf(file, variable) : [];
  return [
    { use, at, variable, key },
    ...callers.flatMap((argument) => touchesOf(file, use, argument, argument.parent ?? argument, depth + 1)),
  ];
}

/** Through `const alias = key`. */
function rootVariable(file: File, node: Node, hops = 0): Variable | undefined {
  const id = unwrap(node);
  const variable = id.type === "Identifier" ? variableOf(file.source, id) : undefined;
  const definition = variable && definitionOf(variable);
  return definition?.type === "Identifier" && hops < MAX_ALIASES ? rootVariable(file, definition, hops + 1) : variable;
}

/** A persistent collection's `add` does nothing if its result is dropped. */
function isDiscarded({ call, kind }: KeyUse): boolean {
  if (!kind.persistent || wrapped(call).parent?.type !== "ExpressionStatement") return false;
  return closest(call, (node) => methodCall(node)?.name === "withMutations") === undefined;
}

function mayBeSame(first: KeyUse, second: KeyUse): boolean {
  const isMade = (origin: Node | undefined): boolean =>
    origin?.type === "NewExpression" || origin?.type === "CallExpression";
  return first.origin === second.origin || !isMade(first.origin) || !isMade(second.origin) || first.kind.persistent;
}

/** Where a change happens as seen from an insertion: itself, or the calls of the function that it is in. */
function occurrences(file: File, change: Node, insertion: Node): Node[] {
  const fn = enclosingFunction(change);
  return !fn || runnerOf(change) === runnerOf(insertion) ? [change] : callsOf(file, fn);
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

function changesTo(subject: Subject, variable: Variable, depth: number): Change[] {
  const { file } = subject;
  return readsOf(variable).flatMap((reference): Change[] => {
    const access = accessOn(reference);
    if (access) return changesThrough(subject, access, new Set());
    const value = wrapped(reference);
    const { parent } = value;
    if (depth >= MAX_CALLS) return [];
    if (parent?.type === "VariableDeclarator" && parent.id.type === "Identifier") {
      const alias = variableOf(file.source, parent.id);
      return alias && !isReassigned(alias) ? changesTo(subject, alias, depth + 1) : [];
    }
    if (parent?.type !== "CallExpression") return [];
    const parameter = parameterFor(file, parent, value);
    // A function that takes the key out of a collection first answers for its own writes.
    const isCareful =
      parameter && libraryKeyUses(file).some(({ keys }) => keys.some((key) => rootVariable(file, key) === parameter));
    const [inner] =
      parameter && !isCareful && !isReassigned(parameter)
        ? changesTo(subject, parameter, depth + 1)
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
  if (!fn) {
    const used = usesThrough(type, name).find(
      (use) => use.isWrite && state.isChangedBy(use.name, { replaces: true, part: undefined }),
    );
    return used ? [{ node, field: used.name }] : [];
  }
  if (seen.has(fn) || fn === state.hash?.fn) return [];
  seen.add(fn);
  const [inner] = ownAccesses(owner)(fn).flatMap((own) => changesThrough(subject, own, seen));
  return inner ? [{ node, field: inner.field }] : [];
}

const ownAccesses = memo(({ file }: Owner) =>
  memo((fn: FunctionNode): TSESTree.MemberExpression[] => {
    const binder = thisBinder(fn.body);
    return descendants(file.source, fn.body).flatMap((node) =>
      node.type === "ThisExpression" && thisBinder(node) === binder ? (accessOn(node) ?? []) : [],
    );
  }),
);
