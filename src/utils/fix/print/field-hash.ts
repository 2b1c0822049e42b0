import { disagreementOf } from "../../facts/contract/agreement.js";
import { type File, isTypeScript } from "../../file.js";
import type { Export, Protocol } from "../../libraries/library.js";
import type { By } from "../../model/equality/facts.js";
import { type Expr, sidelessShape } from "../../model/graph/expr.js";
import { measured } from "../../model/graph/idioms.js";
import { isPath, prefixesOf } from "../../model/graph/inputs.js";
import { hashOf } from "../../model/hashes/hashes.js";
import { typeOf } from "../../model/lower/expr-types.js";
import { valueTypesOf } from "../../model/owners/value-types.js";
import { memberOfType } from "../../model/types/members.js";
import { isObject, isPrimitive, type Type } from "../../model/types/types.js";
import type { Authored } from "./authored-hashes.js";
import { operand, type Place, type Printed } from "./expression.js";
import type { Helper } from "./helpers.js";
import type { Needs } from "./requirements.js";

/** The `c` of one step of the chain. A call keeps its pieces, so that it can be broken over lines. */
export interface Term {
  readonly text: string;
  readonly callee?: string;
  readonly args?: readonly string[];
}

export interface Writer {
  readonly place: Place;
  readonly needs: Needs;
  readonly protocol: Protocol | undefined;
  /** How the author hashes each thing, by its sideless shape. */
  readonly authored: ReadonlyMap<number, Authored>;
  /** Called when the term rests on something that is not proven. */
  doubt(): void;
}

export function callOf(callee: string, ...args: string[]): Term {
  return { text: `${callee}(${args.join(", ")})`, callee, args };
}

/** The term for one value; undefined if nothing that agrees with equals can tell its values apart. */
export function termFor(
  writer: Writer,
  value: Printed,
  type: Type,
  by: By,
  subject: Expr | undefined,
): Term | undefined {
  const { file } = writer.place;
  const authored = subject && authoredFor(writer, subject, type);
  const isSize = subject !== undefined && measured(subject) !== undefined;
  const isLoose =
    by.kind === "loose" && !isSize && !(isTypeScript(file) && isPrimitive(type) && type.kind !== "primitive");
  if (by.kind === "custom" || (isLoose && !authored)) writer.doubt();
  if (authored?.kind === "member" && !authored.key.startsWith("[")) {
    return memberTerm(
      { ...value, mayBeMissing: value.mayBeMissing || authored.isGuarded },
      authored.key,
      authored.isCall,
    );
  }
  // Where equals tests for a missing value it may take null for undefined, which other hash functions tell apart.
  const isTested =
    subject !== undefined &&
    value.mayBeMissing &&
    (by.kind === "loose" ||
      prefixesOf(subject).some((part) => part.kind !== "input" && writer.place.checked.has(sidelessShape(part))));
  const through = (callee: string, isGuarded = isTested): Term =>
    isGuarded ? { text: `(${operand(value)} ? ${callee}(${value.text}) : 0)` } : callOf(callee, value.text);
  if (authored?.kind === "function") {
    const needsGuard = isTested || (authored.isGuarded && (value.mayBeMissing || type.kind === "unknown"));
    // TypeScript narrows a path by a test, but not the result of a call.
    if (!needsGuard || !isTypeScript(file) || (subject && isPath(subject))) return through(authored.callee, needsGuard);
  }
  const library = libraryHash(writer, by);
  if (library) return through(writer.needs.exported(library));
  if (by.kind === "member") return objectTerm(writer, value, type, by.key);
  if (isObject(type) && isTypeScript(file)) return undefined;
  if (isTypeScript(file) && type.kind === "boolean") return { text: `(${operand(value)} ? 1 : 0)` };
  const { hashFunction } = file.settings;
  return hashFunction
    ? through(writer.needs.exported(hashFunction))
    : callOf(writer.needs.helper({ name: helperFor(file, value, type) }), value.text);
}

/** The author's hash of the subject, or their function for the string that it is a normal form of. */
function authoredFor({ authored, place }: Writer, subject: Expr, type: Type): Authored | undefined {
  const own = authored.get(sidelessShape(subject));
  const isNormalForm = (raw: Expr): boolean => type.kind === "string" && typeOf(place.file, raw).kind === "string";
  const ofRaw = prefixesOf(subject)
    .filter(isNormalForm)
    .map((raw) => authored.get(sidelessShape(raw)));
  return own ?? ofRaw.find((candidate) => candidate?.kind === "function");
}

function libraryHash({ protocol, place }: Writer, by: By): Export | undefined {
  if (by.kind === "library") return by.hash;
  if (by.kind === "member") return place.file.protocols.find(({ equals }) => equals === by.key)?.hashFunction;
  return protocol?.hashesAnything ? protocol.hashFunction : undefined;
}

function memberTerm(value: Printed, key: string, isCall: boolean): Term {
  const access = `${operand(value)}${value.mayBeMissing ? "?." : "."}${key}${isCall ? "()" : ""}`;
  return { text: value.mayBeMissing ? `(${access} ?? 0)` : access };
}

function objectTerm(
  { place: { file }, needs, protocol }: Writer,
  value: Printed,
  type: Type,
  equalsKey: string,
): Term | undefined {
  const keys = file.protocols.find(({ equals }) => equals === equalsKey)?.hashes ?? [];
  const nested = type.owner ? valueTypesOf(type.owner).find(({ equals }) => equals?.key === equalsKey) : undefined;
  if (nested && disagreementOf(nested)) return undefined;
  for (const key of isTypeScript(file) ? keys : []) {
    const member = memberOfType(type, key);
    const computed = nested && hashOf(nested)?.result;
    const returnsNumber =
      member?.type().kind === "number" || (computed !== undefined && typeOf(file, computed).kind === "number");
    if (member && !member.isOptional && returnsNumber) return memberTerm(value, key, member.kind === "method");
  }
  const member = protocol?.equals === equalsKey ? protocol.hashes[0] : keys[0];
  return member === undefined ? undefined : callOf(needs.helper({ name: "hashObject", member }), value.text);
}

function helperFor(file: File, value: Printed, { kind }: Type): Helper["name"] {
  if (!isTypeScript(file)) return "hashValue";
  return kind === "string" ? "hashString" : kind === "number" && !value.mayBeMissing ? "hashNumber" : "hashValue";
}
