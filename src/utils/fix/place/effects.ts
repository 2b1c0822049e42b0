import type { File } from "../../file.js";
import { MUTATORS } from "../../libraries/builtins.js";
import { memo, perFile } from "../../memo.js";
import { isField } from "../../model/graph/inputs.js";
import type { Hash } from "../../model/hashes/hashes.js";
import {
  contains,
  type FunctionNode,
  isFunction,
  methodCall,
  type Node,
  wrapped,
  writeTo,
} from "../../syntax/nodes.js";
import { descendants } from "../../syntax/search.js";
import { readsOf, variableOf } from "../../syntax/variables.js";

/** Whether running this code changes nothing outside the function's own locals, and throws nothing on purpose. */
export function isPure(file: File, fn: Node, code: Node): boolean {
  const isLocal = (node: Node): boolean => isLocalTo(file, fn, node);
  return descendants(file.source, code).every((node) => {
    if (/^(?:ThrowStatement|AwaitExpression|YieldExpression|DebuggerStatement|Super)$/.test(node.type))
      return node.type === "Super" && node.parent.type !== "CallExpression";
    if (writeTo(node))
      return (
        node.type.endsWith("Pattern") ||
        node.type === "RestElement" ||
        node.type === "VariableDeclaration" ||
        isLocal(node)
      );
    if (node.type === "CallExpression" && CHANGES_ITS_ARGUMENT.test(file.source.getText(node.callee)))
      return node.arguments.slice(0, 1).every(({ type }) => /^(?:Array|Object|New)Expression$/.test(type));
    if (!isCall(node) || !isDiscarded(file, node)) return true;
    const call = methodCall(node);
    return (
      call !== undefined && (loopBodyOf(node) !== undefined || (MUTATORS.has(call.name) && isLocal(call.receiver)))
    );
  });
}

const CHANGES_ITS_ARGUMENT = /^(?:Object|Reflect)\.(?:assign|freeze|seal|preventExtensions|defineProp|deleteProp|set)/;

function isLocalTo(file: File, fn: Node, node: Node): boolean {
  const variable = node.type === "Identifier" ? variableOf(file.source, node) : undefined;
  return variable !== undefined && contains(fn, variable.scope.block);
}

/** The callback of a `forEach`, if it is written in place. */
function loopBodyOf(call: Node): Node | undefined {
  const callback =
    call.type === "CallExpression" && methodCall(call)?.name === "forEach" ? call.arguments[0] : undefined;
  return isFunction(callback) ? callback : undefined;
}

function isCall({ type }: Node): boolean {
  return type === "CallExpression" || type === "NewExpression" || type === "TaggedTemplateExpression";
}

/** Whether nothing takes a value, so that it can only be computed for its effect. */
function isDiscarded(file: File, value: Node): boolean {
  const node = wrapped(value);
  const { parent } = node;
  switch (parent?.type) {
    case "ExpressionStatement":
      return true;
    case "ArrowFunctionExpression":
      return loopBodyOf(parent.parent) === parent;
    case "SequenceExpression":
      return parent.expressions.at(-1) !== node || isDiscarded(file, parent);
    case "UnaryExpression":
      return parent.operator === "void" || isDiscarded(file, parent);
    case "LogicalExpression":
    case "ConditionalExpression":
      return isDiscarded(file, parent);
    case "VariableDeclarator": {
      // A hash that is never used is a slip, not an effect.
      const reads = file.source.getDeclaredVariables(parent).flatMap(readsOf);
      return (
        !/hash/i.test(file.source.getText(value)) &&
        reads.every((read) => read.range[0] > parent.range[1] && isDiscarded(file, read))
      );
    }
    default:
      return false;
  }
}

/** Whether a function that the old hash calls, and the new code does not, throws or changes something. */
export function losesHelperEffect({ file, fn, cache, events }: Hash, scope: Node, replacement: string): boolean {
  const kept = new Set(replacement.match(/[\p{ID_Continue}$]+/gu));
  const isOutside = (node: Node): boolean => !contains(fn, node) && !contains(scope, node);
  const writesField = events.some(
    (event) => event.kind === "write" && isField(event.place) && isOutside(event.node) && event.node !== cache?.node,
  );
  const reached = new Set(events.flatMap((event) => (event.kind === "enter" && isOutside(event.fn) ? [event.fn] : [])));
  const calledDirectly = [...reached].filter((helper) => namesIn(file)(scope).has(nameOfFunction(file, helper)));
  // What a kept helper goes on to call is kept with it.
  const dropped = calledDirectly.filter((helper) => !kept.has(nameOfFunction(file, helper)));
  for (const caller of dropped)
    for (const helper of reached) {
      const name = nameOfFunction(file, helper);
      if (!kept.has(name) && namesIn(file)(caller.body).has(name) && reached.delete(helper)) dropped.push(helper);
    }
  return writesField || dropped.some((helper) => hasEffect(file)(helper));
}

const namesIn = perFile(({ source }: File) =>
  memo((code: Node) => new Set(source.getTokens(code).map(({ value }) => value))),
);

function nameOfFunction(file: File, { id, parent }: FunctionNode): string {
  const name = "key" in parent ? parent.key : parent.type === "VariableDeclarator" ? parent.id : id;
  return name ? file.source.getText(name).replace("#", "") : "";
}

/** Writing to a buffer or a memo is part of computing. Throwing, counting and logging are not. */
const hasEffect = perFile((file: File) =>
  memo((helper: FunctionNode): boolean =>
    descendants(file.source, helper.body).some((node) => {
      if (node.type === "ThrowStatement") return true;
      if (node.type === "Identifier") return writeTo(node) !== undefined && !isLocalTo(file, helper, node);
      const isStatement = node.type === "CallExpression" && node.parent.type === "ExpressionStatement";
      return isStatement && !/^(?:set|forEach|write)/.test(methodCall(node)?.name ?? "") && !isPure(file, helper, node);
    }),
  ),
);
