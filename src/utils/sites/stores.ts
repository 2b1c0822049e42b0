import type { File } from "../file.js";
import { STORE_METHODS } from "../libraries/builtins.js";
import { groupBy } from "../memo.js";
import { methodCall, type Node } from "../syntax/nodes.js";
import { type KeySink, keySinkAt } from "./collections.js";
import { placeOf } from "./places.js";

/**
 * The uses of these keys, in a known collection or in a store.
 * A store is anything else that is both searched and filled by them, as with `cache.get(key)` and `cache.set(key, value)`.
 */
export function sinksOf(file: File, keys: readonly Node[]): Map<Node, KeySink> {
  const sinks = new Map<Node, KeySink>();
  const others: { key: Node; call: Node; name: string; place: string }[] = [];
  for (const key of keys) {
    const sink = keySinkAt(file, key);
    const { parent: call } = key;
    const method = call?.type === "CallExpression" && call.arguments[0] === key ? methodCall(call) : undefined;
    const use = method && STORE_METHODS.get(method.name);
    // A `get` whose result is dropped, as a router's is, looks nothing up.
    const isOfStore = use === "insert" || (use === "lookup" && call?.parent?.type !== "ExpressionStatement");
    const place = method && isOfStore ? placeOf(method.receiver) : undefined;
    if (sink) sinks.set(key, sink);
    else if (call && method && place) others.push({ key, call, name: method.name, place });
  }
  for (const uses of groupBy(others, ({ place }) => place).values()) {
    const write = uses.find(({ name }) => STORE_METHODS.get(name) === "insert");
    if (!write || !uses.some(({ name }) => STORE_METHODS.get(name) === "lookup")) continue;
    const shape = write.name === "add" ? "set" : "map";
    for (const { key, call, name } of uses)
      sinks.set(key, { node: call, origin: write.call, shape, isLookup: STORE_METHODS.get(name) === "lookup" });
  }
  return sinks;
}
