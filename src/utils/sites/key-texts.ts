import type { File } from "../file.js";
import { groupBy, memo } from "../memo.js";
import { typeArgumentsOf } from "../syntax/dialects.js";
import { annotationOf, isFunction, methodCall, type Node } from "../syntax/nodes.js";
import { isInLintedFile } from "../syntax/source.js";
import { writtenPieces } from "../syntax/text.js";
import { keySinkAt, keyUseAt } from "./collections.js";
import { allKeySitesIn, digestedBy, type KeySite, keySitesIn } from "./key-sites.js";
import { sourcesOf } from "./sources.js";

/** An expression whose text ends up in a key. */
export interface KeyText {
  readonly node: Node;
  readonly site: KeySite;
  /** Whether the key is a hash or a digest of it. */
  readonly isHashed: boolean;
}

function textsAt(file: File, site: KeySite): KeyText[] {
  return sourcesOf(file, site.key).flatMap((node): KeyText[] => {
    const input = digestedBy(node);
    if (input) return sourcesOf(file, input).map((text) => ({ node: text, site, isHashed: true }));
    return site.use === "result" ? [] : [{ node, site, isHashed: site.use === "hash" }];
  });
}

export const keyTextsIn = memo((file: File): readonly KeyText[] =>
  keySitesIn(file).flatMap((site) => textsAt(file, site)),
);

/** The constant text and the expressions that a key is written from; undefined if it is not built here. */
export function piecesWritten(node: Node): (Node | string)[] | undefined {
  const call = methodCall(node);
  if (node.type === "CallExpression" && call?.name === "join") {
    const [glue] = node.arguments;
    const separator = glue ? (glue.type === "Literal" ? String(glue.value) : glue) : ",";
    const items = call.receiver.type === "ArrayExpression" ? call.receiver.elements : [];
    return items.length > 0 && items.every((item) => item !== null && item.type !== "SpreadElement")
      ? items
          .flatMap((item) => [separator, item])
          .slice(1)
          .filter((piece) => piece !== "")
      : undefined;
  }
  const pieces = writtenPieces(node);
  return pieces[0] === node ? undefined : pieces.filter((piece) => piece !== "");
}

/** Equal for texts that put their parts between the same constants. */
function formOf(node: Node): string {
  const pieces = piecesWritten(node)?.map((piece) => (typeof piece === "string" ? piece : "\0"));
  if (pieces) return pieces.join("");
  const isJoin = node.type === "CallExpression" && methodCall(node)?.name === "join";
  const glue = isJoin ? node.arguments[0] : undefined;
  return isJoin ? `\0...${glue?.type === "Literal" ? String(glue.value) : ","}` : "\0";
}

/** How many texts one suggestion changes. */
const MAX_RELATIVES = 32;

interface Entry {
  readonly node: Node;
  readonly form: string;
  readonly holder: Node;
  /** Whether its collection comes from elsewhere, so that it may be any other. */
  readonly isOpen: boolean;
}

const entriesIn = memo((file: File) => {
  const entries = allKeySitesIn(file).flatMap((site): Entry[] => {
    const sink = site.use === "collection" ? keySinkAt(file, site.key) : undefined;
    if (site.use === "collection" && !sink) return [];
    const origin = sink?.origin;
    const isOpen =
      site.use !== "element" && (!origin || isFunction(origin.parent) || origin.type === "TSParameterProperty");
    return textsAt(file, site).map(({ node }) => ({ node, form: formOf(node), holder: origin ?? site.key, isOpen }));
  });
  const byForm = groupBy(entries, ({ form }) => form);
  const openForms = new Set(entries.flatMap(({ isOpen, form }) => (isOpen ? [form] : [])));
  return {
    byNode: groupBy(entries, ({ node }) => node),
    byHolder: groupBy(entries, ({ holder }) => holder),
    alike: (form: string) => (openForms.has(form) ? byForm.get(form) : undefined),
  };
});

/** The texts that must change with this one for keys to go on matching. Undefined if one of them is written another way. */
export function relativesOf(file: File, text: Node): Node[] | undefined {
  const { byNode, byHolder, alike } = entriesIn(file);
  const form = formOf(text);
  const texts = new Set([text]);
  for (const node of texts) {
    const holders = new Set(byNode.get(node)?.map(({ holder }) => holder));
    for (const group of [alike(form), ...[...holders].map((holder) => byHolder.get(holder))]) {
      for (const entry of group ?? [])
        if (entry.form !== form || texts.add(entry.node).size > MAX_RELATIVES) return undefined;
    }
  }
  const holders = [...texts].flatMap((node) => byNode.get(node) ?? []).map(({ holder }) => holder);
  return holders.every((holder) => takesAnyText(file, holder)) ? [...texts] : undefined;
}

/** Whether a collection is the file's own, starts with no other keys, and has no narrower type of key than `string`. */
function takesAnyText(file: File, holder: Node): boolean {
  if (!isInLintedFile(holder)) return false;
  const isMade = holder.type === "NewExpression" || holder.type === "CallExpression";
  const use = isMade ? keyUseAt(file, holder) : undefined;
  if (use?.origin === holder && use.keys.length > 0) return false;
  const declared = isMade ? (holder.parent.type === "VariableDeclarator" ? holder.parent.id : holder.parent) : holder;
  const annotation = annotationOf(declared);
  const types = [isMade ? holder : undefined, annotation?.type === "TSTypeReference" ? annotation : undefined];
  return types.every((type) => (type && typeArgumentsOf(type)[0]?.type.endsWith("Keyword")) ?? true);
}
