import { libraryAt } from "../../libraries/index.js";
import type { ValueEquality } from "../../model/equality/equality.js";
import { ofKind } from "../../model/equality/facts.js";
import { fieldOf, fieldsIn, isField } from "../../model/graph/inputs.js";
import { rootBaseOf } from "../../model/owners/inheritance.js";
import type { ValueType } from "../../model/owners/value-types.js";
import type { Disagreement } from "./agreement.js";
import { counterexample } from "./counterexample.js";

// An equals that is looser than a hash whose code is not in this file.

/** A record's inherited hash reads every field as it is. */
export function recordDisagreement(type: ValueType, equality: ValueEquality): Disagreement | undefined {
  const base = rootBaseOf(type.owner);
  const fits = base.kind === "record" && (libraryAt(base.path)?.protocol?.equals ?? "equals") === type.protocol.equals;
  if (!fits || !base.fields) return undefined;
  const compared = fieldsIn(equality.result);
  const ignored = [...base.fields.keys()].filter((field) => !compared.has(field));
  if (ignored.length > 0) return { kind: "ignored", at: undefined, names: ignored, fields: ignored };
  const exact = new Set(
    ofKind(equality.facts, "same").flatMap(({ subject }) => (isField(subject) ? [fieldOf(subject)] : [])),
  );
  const loose = [...base.fields.keys()].filter((field) => !exact.has(field));
  const example = loose.length > 0 ? counterexample(type, undefined, equality, loose) : undefined;
  return example && { kind: "normalized", at: undefined, names: example.fields, fields: example.fields, example };
}
