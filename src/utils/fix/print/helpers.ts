import { type File, isTypeScript } from "../../file.js";
import { ensure, memo } from "../../memo.js";
import { escapeRegExp } from "../../syntax/search.js";
import { quoted, styleOf } from "../text/style.js";
import { builtIn } from "../text/visible-names.js";

/** The functions that a fix adds to a file. `hashObject` comes in one version for each hash member. */
export interface Helper {
  readonly name: "hashString" | "hashNumber" | "hashValue" | "hashObject" | "hashUnordered";
  readonly member?: string;
}

// «Type syntax» is left out of JavaScript, and $name stands for the name that a helper has in the file.
// They are function declarations without state, so they work from anywhere in the file, even while it loads.
const TEMPLATES: Record<Helper["name"], string> = {
  hashString: `/** Mixes the characters of a string into 32 bits. */
function $hashString(value«: string | null | undefined»)«: number» {
  const text = value || "";
  let h = text.length;
  for (let i = 0; i < text.length; i++) {
    h = Math.imul(h ^ text.charCodeAt(i), 0x5bd1e995);
    h ^= h >>> 15;
  }
  return h;
}`,
  hashNumber: `/** Mixes a number into 32 bits, fraction and high bits included. */
function $hashNumber(value«: number»)«: number» {
  if (!Number.isSafeInteger(value)) return $hashString(String(value));
  let h = Math.imul(Math.floor(value / 0x100000000), 0x9e3779b1) ^ value;
  h = Math.imul(h ^ (h >>> 16), 0x85ebca6b);
  h = Math.imul(h ^ (h >>> 13), 0xc2b2ae35);
  return h ^ (h >>> 16);
}`,
  hashValue: `/** Hashes a primitive. Objects, null and undefined all give 0. */
function $hashValue(value«: unknown»)«: number» {
  if (typeof value === "number") return $hashNumber(value);
  if (typeof value === "string") return $hashString(value);
  if (typeof value === "bigint") return $hashString(value.toString());
  return value === true ? 1 : 0;
}`,
  hashObject: `/** The value's own hash, or 0 if it has none. */
function $hashObject(value«: unknown»)«: number» {
  const object = Object(value)« as { $member?: () => unknown }»;
  if (typeof object.$member !== "function") return 0;
  return Number(object.$member()) | 0;
}`,
  hashUnordered: `/** Combines hashes so that neither their order nor repeats matter. */
function $hashUnordered(hashes«: number[]»)«: number» {
  return Array.from(new Set(hashes)).reduce((sum, c) => (sum + c) | 0, 0);
}`,
};

const DEPENDENCIES: Partial<Record<Helper["name"], readonly Helper["name"][]>> = {
  hashNumber: ["hashString"],
  hashValue: ["hashNumber", "hashString"],
};

export interface PlacedHelper {
  readonly name: string;
  /** Undefined when the file has it already. */
  readonly lines: readonly string[] | undefined;
  readonly uses: readonly PlacedHelper[];
}

const placed = memo<File, Map<string, PlacedHelper>>(() => new Map());

/** Finds the helper in the file, or else a name for it that the file does not use. */
export function placeHelper(file: File, helper: Helper): PlacedHelper {
  return ensure(placed(file), `${helper.name} ${helper.member}`, () => {
    const uses = (DEPENDENCIES[helper.name] ?? []).map((name) => placeHelper(file, { name }));
    const base =
      helper.member === undefined || helper.member === "hashCode"
        ? helper.name
        : `${helper.name}By${helper.member.replace(/^./, (first) => first.toUpperCase())}`;
    for (let suffix = 1; ; suffix++) {
      const name = suffix === 1 ? base : `${base}${suffix}`;
      const lines = render(file, helper, name);
      if (!isMentioned(file, name)) return { name, lines, uses };
      if (functionsIn(file).get(name)?.() === essence(lines.slice(1).join("")))
        return { name, lines: undefined, uses: [] };
    }
  });
}

function render(file: File, helper: Helper, name: string): string[] {
  const style = styleOf(file);
  const nameOf = (placeholder: string): string => {
    const dependency = DEPENDENCIES[helper.name]?.find((candidate) => candidate === placeholder);
    return dependency
      ? placeHelper(file, { name: dependency }).name
      : placeholder === "member"
        ? (helper.member ?? "")
        : name;
  };
  const typed = isTypeScript(file) ? TEMPLATES[helper.name].replace(" || ", " ?? ") : TEMPLATES[helper.name];
  return typed
    .replace(/«(.*?)»/g, isTypeScript(file) ? "$1" : "")
    .replace(/"(\w*)"/g, (_, text: string) => quoted(style, text))
    .replace(/\b(?:Array|Math|Number|Object|Set|String)(?=[.(])/g, (global) => builtIn(file, global))
    .replace(/;$/gm, style.semicolon)
    .replace(/^(?: {2})+/gm, (spaces) => style.indent.repeat(spaces.length / 2))
    .replace(/\$(\w+)/g, (_, placeholder: string) => nameOf(placeholder))
    .split("\n");
}

/** Code without what a formatter may change. */
function essence(code: string): string {
  return code.replace(/[\s;,(){}"']/g, "").toLowerCase();
}

/** Whether the name stands anywhere in the file, even in a comment. */
function isMentioned({ source }: File, name: string): boolean {
  return new RegExp(`${escapeRegExp(name)}(?![\\w$])`).test(source.text);
}

const functionsIn = memo(({ source, tokens }: File): ReadonlyMap<string, () => string> => {
  const declarations = source.ast.body.map((node) =>
    node.type === "ExportNamedDeclaration" ? node.declaration : node,
  );
  return new Map(
    declarations.flatMap((node) =>
      node?.type === "FunctionDeclaration"
        ? [
            [
              node.id?.name ?? "",
              () =>
                essence(
                  tokens
                    .getTokens(node)
                    .map(({ value }) => value)
                    .join(""),
                ),
            ] as const,
          ]
        : [],
    ),
  );
});
