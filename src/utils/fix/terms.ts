import { disagreementOf } from "../facts/agreement.js";
import { arithmeticFaults } from "../facts/overflow.js";
import type { By } from "../model/equality/facts.js";
import { typeOf } from "../model/expr-types.js";
import { nodesOf, sidelessShape, type Expr } from "../model/expr.js";
import { memberOfType } from "../model/field-types.js";
import { isTypeScript, protocolsOf } from "../model/file.js";
import { hashCallOf, hashOf, isOwnCode, type Hash } from "../model/hashes.js";
import { isObject, isPrimitive, type Type } from "../model/types.js";
import { valueTypesOf } from "../model/value-types.js";
import { EFFECT_HASH, EQUALITY_HELPERS, HASH_HELPERS, type Export } from "../protocols/functions.js";
import type { Protocol } from "../protocols/members.js";
import { contains, type Node } from "../syntax/nodes.js";
import type { Needs } from "./needs.js";
import { operand, portableText, type Place, type Printed } from "./print.js";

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

type Authored =
  | { kind: "member"; key: string; isCall: boolean; isGuarded: boolean }
  | { kind: "function"; callee: string; takesMissing: boolean };

export function callOf(callee: string, ...args: string[]): Term {
  return { text: `${callee}(${args.join(", ")})`, callee, args };
}

/** The hashes of single values that the author wrote, but for one that holds the fault. */
export function authoredHashes(hash: Hash, fault: Node | undefined): Map<number, Authored> {
  const { file, result, events } = hash;
  const tested = new Set(
    nodesOf(events.flatMap((event) => (event.kind === "test" && isOwnCode(hash, event.node) ? [event.expr] : []))).map(
      ({ shape }) => shape,
    ),
  );
  const authored = new Map<number, Authored>();
  for (const expr of nodesOf([result])) {
    const call = hashCallOf(file, expr);
    const [subject, another] = call?.args ?? [];
    if (!call || !subject || another || !isOwnCode(hash, call.node) || (fault && contains(call.node, fault))) continue;
    const isGuarded = tested.has(subject.shape);
    if (call.isMember) {
      const isCall = expr.kind === "method" || memberOfType(typeOf(file, subject), call.name)?.kind === "method";
      authored.set(subject.shape, {
        kind: "member",
        key: call.name,
        isCall,
        isGuarded: isGuarded || ("optional" in expr && expr.optional),
      });
    } else if (call.node.type === "CallExpression" && call.node.arguments.length === 1 && isSound(hash, expr)) {
      const { callee } = call.node;
      const isOwnMethod =
        callee.type === "MemberExpression" && callee.object.type === "ThisExpression" && !callee.computed;
      const text = isOwnMethod ? file.source.getText(callee) : portableText(file, callee);
      if (text !== undefined) authored.set(subject.shape, { kind: "function", callee: text, takesMissing: !isGuarded });
    }
  }
  return authored;
}

function isSound(hash: Hash, call: Expr): boolean {
  const { kind } = typeOf(hash.file, call);
  const isCombinator =
    call.kind === "call" &&
    !call.via &&
    (HASH_HELPERS.get(call.callee)?.takes ?? "value") !== "value" &&
    HASH_HELPERS.get(call.callee)?.takes !== "items";
  return (
    (kind === "number" || kind === "unknown") &&
    !isCombinator &&
    arithmeticFaults({ ...hash, result: call }).length === 0
  );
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
  const authored = subject && writer.authored.get(sidelessShape(subject));
  const isLoose =
    by.kind === "loose" &&
    !(isTypeScript(file) && isPrimitive(type) && type.kind !== "primitive") &&
    !(subject?.kind === "read" && /^(?:length|size)$/.test(subject.name));
  if (by.kind === "custom" || (isLoose && !authored)) writer.doubt();
  if (authored?.kind === "function" && (authored.takesMissing || !value.mayBeMissing))
    return callOf(authored.callee, value.text);
  if (authored?.kind === "member" && !authored.key.startsWith("["))
    return memberTerm(
      { ...value, mayBeMissing: value.mayBeMissing || authored.isGuarded },
      authored.key,
      authored.isCall,
    );
  const library = libraryHash(writer, by);
  if (library) return callOf(writer.needs.exported(library), value.text);
  if (by.kind === "member") return objectTerm(writer, value, type, by.key);
  if (authored?.kind === "function")
    return { text: `(${operand(value)} == null ? 0 : ${authored.callee}(${value.text}))` };
  return isObject(type) && isTypeScript(file) ? undefined : primitiveTerm(writer, value, type);
}

function libraryHash({ protocol }: Writer, by: By): Export | undefined {
  if (by.kind === "library") return by.hash;
  if (by.kind !== "member") return protocol?.library === "effect" ? EFFECT_HASH : undefined;
  if (by.key.startsWith("[effect.")) return EFFECT_HASH;
  return by.key.startsWith("[esfx.") ? EQUALITY_HELPERS.get("esfx.defaultEqualer.equals") : undefined;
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
  const keys = protocolsOf(file).find(({ equals }) => equals === equalsKey)?.hashes ?? [];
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

function primitiveTerm({ place: { file }, needs }: Writer, value: Printed, type: Type): Term {
  const { hashFunction } = file.settings;
  const kind = isTypeScript(file) ? type.kind : "unknown";
  if (kind === "boolean") return { text: `(${operand(value)} ? 1 : 0)` };
  if (hashFunction) return callOf(needs.exported(hashFunction), value.text);
  const name = kind === "string" ? "hashString" : kind === "number" && !value.mayBeMissing ? "hashNumber" : "hashValue";
  return callOf(needs.helper({ name }), value.text);
}
