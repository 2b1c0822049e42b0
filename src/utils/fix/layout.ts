import { indented, type Style } from "./style.js";
import type { Term } from "./terms.js";

// Statements of the chain, broken over lines where Prettier's defaults would break them.

const WIDTH = 80;

export interface Column {
  readonly style: Style;
  /** The indentation that the statement will have. */
  readonly indent: string;
}

function fits({ indent }: Column, lines: readonly string[]): boolean {
  return lines.every((line) => (indent + line).replaceAll("\t", "  ").length <= WIDTH);
}

function firstThatFits(column: Column, layouts: readonly string[][]): string[] {
  return layouts.find((lines) => fits(column, lines)) ?? layouts.at(-1) ?? [];
}

/** A call with one argument to a line, between some text; undefined for a term that is no call. */
function brokenCall(style: Style, before: string, { callee, args }: Term, after: string): string[] | undefined {
  return callee === undefined || !args
    ? undefined
    : [
        `${before}${callee}(`,
        ...indented(
          style,
          args.map((arg) => `${arg},`),
        ),
        `)${after}`,
      ];
}

/** `h = (31 * h + c) | 0;` */
export function stepLines(column: Column, total: string, term: Term): string[] {
  const { style } = column;
  const end = `0${style.semicolon}`;
  const sum = `(31 * ${total} + ${term.text}) |`;
  const below = (...lines: string[]): string[] => [`${total} =`, ...indented(style, lines)];
  const split = (lines: readonly string[]): string[] => below(`(31 * ${total} +`, ...indented(style, lines), end);
  const broken = brokenCall(style, "", term, ") |");
  return firstThatFits(column, [
    [`${total} = ${sum} ${end}`],
    below(`${sum} ${end}`),
    below(sum, end),
    split([`${term.text}) |`]),
    ...(broken ? [split(broken)] : []),
  ]);
}

/** `const name = c;` */
export function constantLines(column: Column, name: string, term: Term): string[] {
  const { style } = column;
  const text = term.text.startsWith("(") && term.text.endsWith(" 0)") ? term.text.slice(1, -1) : term.text;
  const broken = brokenCall(style, `const ${name} = `, term, style.semicolon);
  return firstThatFits(column, [
    [`const ${name} = ${text}${style.semicolon}`],
    broken ?? [`const ${name} =`, ...indented(style, [text + style.semicolon])],
  ]);
}

/** `const name = Array.from(items, (item) => c);` */
export function mappedLines(column: Column, name: string, items: string, item: string, term: Term): string[] {
  const { style } = column;
  const isFallback = term.text.endsWith("?? 0)");
  const [head, body] = [`const ${name} = Array.from(`, isFallback ? term.text.slice(1, -1) : term.text];
  const close = `)${style.semicolon}`;
  const hugged = [
    `${head}${items}, (${item}) =>`,
    ...indented(style, [`${term.text.endsWith(": 0)") ? body.slice(1, -1) : body},`]),
    close,
  ];
  const apart = [head, ...indented(style, [`${items},`, `(${item}) => ${body},`]), close];
  return firstThatFits(column, [
    [`${head}${items}, (${item}) => ${body}${close}`],
    ...(isFallback ? [] : [hugged]),
    apart,
  ]);
}
