import { member, writeEquals } from "./write-equals.ts";
import { CACHES, writeHash } from "./write-hash.ts";

// «Type syntax» is left out of JavaScript.

const ABSENCES = { none: "", null: " | null", optional: " | undefined", both: " | null | undefined" };

const HASH_TEXT = member("function hashText(text«: string»)«: number»", [
  "let h = 0;",
  "for (let i = 0; i < text.length; i++) h = (31 * h + text.charCodeAt(i)) | 0;",
  "return h;",
]);

function partClass({ isEffect }) {
  return member("export class Part", [
    "«readonly »id«: number»;",
    "«readonly »rank«: number»;",
    ...member("constructor(id«: number», rank«: number»)", ["this.id = id;", "this.rank = rank;"]),
    ...member(`${isEffect ? "[Equal.symbol]" : "equals"}(other«: unknown»)«: boolean»`, [
      "return other instanceof Part && this.id === other.id && this.rank === other.rank;",
    ]),
    ...member(`${isEffect ? "[Hash.symbol]" : "hashCode"}()«: number»`, ["return (31 * this.id + this.rank) | 0;"]),
  ]);
}

function keyClass(program, hash) {
  const { language, storage, fields, write } = program;
  const cache = CACHES[program.cache];
  const slot = ({ name }) => `${{ hidden: "#", getters: "_" }[storage] ?? ""}${name}`;
  const annotation = ({ type, absence }) => `«: ${type.annotation}${ABSENCES[absence]}»`;
  const written = write === "none" ? undefined : fields.at(-1);
  const modifiers = (field) =>
    `«${storage === "getters" ? "private " : storage === "hidden" ? "" : "public "}` +
    `${storage === "writable" || field === written ? "" : "readonly "}»`;
  const declaration = (field) =>
    field.absence === "optional"
      ? `${modifiers(field)}${slot(field)}«?: ${field.type.annotation}»;`
      : `${modifiers(field)}${slot(field)}${annotation(field)};`;
  const isShort = storage === "parameters";
  const parameters = fields.map((field) => `${isShort ? modifiers(field) : ""}${field.name}${annotation(field)}`);
  const assignments = isShort && language === "ts" ? [] : fields.map((field) => `this.${slot(field)} = ${field.name};`);
  const getter = (field) => member(`get ${field.name}()${annotation(field)}`, [`return this.${slot(field)};`]);
  const reset = write === "resetsCache" && cache.empty ? [`this.cached = ${cache.empty};`] : [];
  // A block, so that the locals of the hash can share the names of the parameters.
  const fill = hash.fill[0]?.startsWith("const {") ? ["{", ...hash.fill, "}"] : hash.fill;
  return member("export class Key", [
    ...(isShort ? [] : fields.map(declaration)),
    ...(cache.annotation ? [`«private »cached«: ${cache.annotation}»${cache.empty ? ` = ${cache.empty}` : ""};`] : []),
    ...member(`constructor(${parameters.join(", ")})`, [...assignments, ...fill]),
    ...(storage === "getters" ? fields.flatMap(getter) : []),
    ...(written
      ? member(`update(next${annotation(written)})«: void»`, [`this.${slot(written)} = next;`, ...reset])
      : []),
    ...writeEquals(program),
    ...hash.lines,
  ]);
}

const LAYOUTS = {
  spaces: (code) => code,
  tabs: (code) =>
    code
      .replace(/^(?: {2})+/gm, (spaces) => "\t".repeat(spaces.length / 2))
      .replaceAll('"', "'")
      .replace(/;$(?!\n\s*[[(])/gm, "")
      .replaceAll("\n", "\r\n"),
  wrapped: (code) => code.replace(/ (&&|\|\||\^|\+) /g, "\n        $1 "),
};

/** A module that exports the class `Key`, and `Part` if a field holds one. */
export function writeProgram(program) {
  const hash = writeHash(program);
  const key = keyClass(program, hash);
  const ifUsed = (name, lines) => (key.some((line) => line.includes(name)) ? lines : []);
  const body = [
    ...ifUsed("Level", ["«export enum Level { Low, Middle, High }»"]),
    ...ifUsed("Suit", ['«export enum Suit { Clubs = "a", Hearts = "b", Spades = "A" }»']),
    ...ifUsed("hashText", HASH_TEXT),
    ...ifUsed("combine", hash.functions),
    ...ifUsed("Part", partClass(program)),
    ...key,
    "",
  ].join("\n");
  const imports = `import { Equal${body.includes("Hash.") ? ", Hash" : ""} } from "effect";\n`;
  const code = `${program.isEffect ? imports : ""}${body}`;
  return LAYOUTS[program.layout](code.replace(/«(.*?)»/g, program.language === "ts" ? "$1" : ""));
}

const RENAMES = {
  Key: "Ticket",
  Part: "Owner",
  x: "width",
  y: "label",
  z: "a",
  w: "extra",
  h: "result",
  c: "piece",
  other: "that",
  item: "entry",
  cached: "memo",
  combine: "merge",
  hashText: "stringHash",
  update: "moveTo",
};

export function rename(code) {
  return code.replace(/\b(_?)([A-Za-z]+)\b/g, (word, prefix, name) =>
    Object.hasOwn(RENAMES, name) ? prefix + RENAMES[name] : word,
  );
}
