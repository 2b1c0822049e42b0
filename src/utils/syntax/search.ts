import type { TSESLint } from "@typescript-eslint/utils";
import type { Node } from "./nodes.js";

type Source = Readonly<TSESLint.SourceCode>;

function isNode(value: unknown): value is Node {
  return typeof value === "object" && value !== null && "type" in value;
}

function childrenOf(source: Source, node: Node): Node[] {
  const children: Node[] = [];
  for (const key of source.visitorKeys[node.type] ?? []) {
    const value: unknown = Reflect.get(node, key);
    if (Array.isArray(value)) {
      for (const item of value) if (isNode(item)) children.push(item);
    } else if (isNode(value)) children.push(value);
  }
  return children;
}

/** Visits a subtree in source order, without recursion. Returning false skips a node's children. */
export function walk(source: Source, root: Node, visit: (node: Node) => boolean): void {
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (visit(node)) for (const child of childrenOf(source, node).reverse()) pending.push(child);
  }
}

export function descendants(source: Source, root: Node): Node[] {
  const nodes: Node[] = [];
  walk(source, root, (node) => nodes.push(node) > 0);
  return nodes;
}

/**
 * Every node that spans the start of a match of a global pattern, outermost first.
 * Searching the text first lets a rule skip nearly all of the tree.
 */
export function nodesAround(source: Source, pattern: RegExp): Node[] {
  const offsets = matchOffsets(source.text, pattern);
  const nodes: Node[] = [];
  if (offsets.length === 0) return nodes;
  const pending: Node[] = [source.ast];
  const consider = (child: unknown): void => {
    if (isNode(child) && firstFrom(offsets, child.range[0]) < child.range[1]) pending.push(child);
  };
  for (let node = pending.pop(); node; node = pending.pop()) {
    nodes.push(node);
    // Backwards, so that they come off the stack in source order.
    const keys = source.visitorKeys[node.type] ?? [];
    for (let key = keys.length - 1; key >= 0; key--) {
      const value: unknown = Reflect.get(node, keys[key] ?? "");
      if (!Array.isArray(value)) consider(value);
      else for (let index = value.length - 1; index >= 0; index--) consider(value[index]);
    }
  }
  return nodes;
}

function matchOffsets(text: string, pattern: RegExp): number[] {
  const offsets: number[] = [];
  pattern.lastIndex = 0;
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) offsets.push(match.index);
  return offsets;
}

function firstFrom(sorted: readonly number[], start: number): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((sorted[middle] ?? Infinity) < start) low = middle + 1;
    else high = middle;
  }
  return sorted[low] ?? Infinity;
}

export function escapeRegExp(text: string): string {
  return text.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&");
}
