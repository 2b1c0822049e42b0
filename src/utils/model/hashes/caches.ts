import type { Node } from "../../syntax/nodes.js";
import { outcomesOf, untruncated } from "../graph/expr.js";
import { fieldOf, isField } from "../graph/inputs.js";
import type { Lowered } from "../lower/entry.js";
import { typeOf } from "../lower/expr-types.js";
import { originOf } from "../lower/origins.js";
import type { Hash, MemberHash } from "./hashes.js";

/** Where a hash is remembered. */
export interface Cache {
  readonly kind: "lazy" | "eager" | "library";
  /** The code that stores it. */
  readonly node: Node;
  /** The field that holds it, unless a map or a library does. */
  readonly field: string | undefined;
  readonly name: string;
}

export function lazyCache({ result, events, caches }: Lowered): Cache | undefined {
  const returned = new Set([result, ...outcomesOf(result)].map((expr) => untruncated(expr).shape));
  for (const event of events) {
    if (event.kind === "library cache")
      return { kind: "library", node: event.node, field: undefined, name: "Hash.cached" };
    if (
      event.kind === "write" &&
      caches.has(event.place.shape) &&
      outcomesOf(event.expr).some((expr) => returned.has(untruncated(expr).shape))
    ) {
      const { place, node } = event;
      const holder =
        place.kind === "method" && place.object.kind === "outer" ? place.object.variable.name : "the cache";
      return { kind: "lazy", node, field: fieldOf(place), name: fieldOf(place) ?? holder };
    }
  }
  return undefined;
}

/** When the member returns a field that construction computes, that computation is the hash. */
export function eagerParts({ file, type, result }: MemberHash): Pick<Hash, "result" | "events" | "cache"> | undefined {
  const returned = untruncated(result);
  const field = isField(returned) ? fieldOf(returned) : undefined;
  const origin = field === undefined ? undefined : originOf(type.owner, field);
  if (field === undefined || origin?.kind !== "derived") return undefined;
  const { events } = origin.construction;
  const index = events.findLastIndex((event) => event.kind === "write" && event.place.shape === returned.shape);
  const store = events[index];
  if (store?.kind !== "write" || typeOf(file, origin.expr).kind === "string") return undefined;
  const previous = events.findLastIndex((event, at) => at < index && event.kind === "write" && isField(event.place));
  return {
    result: origin.expr,
    events: events.slice(previous + 1, index).filter(({ kind }) => kind !== "assign"),
    cache: { kind: "eager", node: store.node, field, name: field },
  };
}
