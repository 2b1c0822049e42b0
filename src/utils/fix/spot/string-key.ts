import type { File } from "../../file.js";
import { typeOfNode } from "../../model/lower/expr-types.js";
import { methodCall, type Node } from "../../syntax/nodes.js";
import { codeOf } from "../../syntax/source.js";
import { writtenPieces } from "../../syntax/text.js";
import { insertAt, type Repair, replace, suggestion } from "../text/edit.js";
import { quoted, styleOf } from "../text/style.js";
import { builtIn } from "../text/visible-names.js";

function joinedList(node: Node): string | undefined {
  const call = methodCall(node);
  return call?.name === "join" ? codeOf(call.receiver) : undefined;
}

/** Puts a comma wherever two parts touch. */
export function separateParts(file: File, node: Node): Repair | undefined {
  const comma = quoted(styleOf(file), ",");
  if (node.type === "CallExpression")
    return joinedList(node) !== undefined && node.arguments[0]
      ? suggestion(replace(node.arguments[0], comma))
      : undefined;
  if (node.type === "TemplateLiteral") {
    const gaps = node.quasis.slice(1, -1).filter(({ value }) => value.raw === "");
    // A piece of a template starts at the `}` before it, for the parsers that count that in.
    const edits = gaps.map(({ range }) => insertAt(file.source.text.indexOf("${", range[0]), ","));
    return edits.length > 0 ? suggestion(...edits) : undefined;
  }
  const pieces = writtenPieces(node).filter((piece) => piece !== "");
  const text = pieces.map((piece, index) =>
    typeof piece === "string"
      ? JSON.stringify(piece).slice(1, -1).replace(/[`$]/g, "\\$&")
      : `${typeof pieces[index - 1] === "object" ? "," : ""}\${${codeOf(piece)}}`,
  );
  return rewritten(file, node, pieces, `\`${text.join("")}\``);
}

/** Builds the key as `JSON.stringify([...])`, keeping any words in it. */
export function stringifyParts(file: File, node: Node): Repair | undefined {
  const list = joinedList(node);
  const holdsBigInts = (receiver: Node | undefined): boolean =>
    receiver !== undefined && /bigint|primitive/.test(typeOfNode(file, receiver).element?.().kind ?? "");
  if (list !== undefined)
    return file.tokens.getCommentsInside(node).length === 0 && !holdsBigInts(methodCall(node)?.receiver)
      ? suggestion(replace(node, `${builtIn(file, "JSON.stringify")}(${list})`))
      : undefined;
  const pieces = writtenPieces(node).filter((piece) => typeof piece !== "string" || /[\p{L}\d]/u.test(piece));
  const items = pieces.map((piece) => (typeof piece === "string" ? quoted(styleOf(file), piece) : asJson(file, piece)));
  return rewritten(file, node, pieces, `${builtIn(file, "JSON.stringify")}([${items.join(", ")}])`);
}

/** JSON has no bigints. */
function asJson(file: File, part: Node): string {
  const text = codeOf(part);
  return /bigint|primitive/.test(typeOfNode(file, part).kind) ? `${builtIn(file, "String")}(${text})` : text;
}

function rewritten({ tokens }: File, node: Node, pieces: readonly (Node | string)[], text: string): Repair | undefined {
  const parts = pieces.filter((piece) => typeof piece !== "string");
  return parts.length > 1 && tokens.getCommentsInside(node).length === 0 ? suggestion(replace(node, text)) : undefined;
}
