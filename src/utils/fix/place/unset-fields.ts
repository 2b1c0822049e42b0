import { fieldsIn } from "../../model/graph/inputs.js";
import type { Hash } from "../../model/hashes/hashes.js";
import { originOf } from "../../model/lower/origins.js";
import type { Node } from "../../syntax/nodes.js";

/** For a hash that construction stores: the fields that are not set by then, each with the parameter that it is set to. */
export function fieldsNotYetSet({ type, cache, result }: Hash, scope: Node): Map<string, string | undefined> {
  const unset = new Map<string, string | undefined>();
  if (!type || cache?.kind !== "eager") return unset;
  const store = cache.node;
  for (const { name, declaration, assignments } of type.owner.fields.values()) {
    const [last] = assignments.slice(-1);
    const isEarly =
      store.type === "PropertyDefinition"
        ? last !== undefined ||
          (declaration?.type === "TSParameterProperty"
            ? !fieldsIn(result).has(name)
            : (declaration?.range[0] ?? 0) > store.range[0])
        : (last?.range[1] ?? 0) > store.range[0];
    const parameter =
      scope === type.owner.constructorFn &&
      assignments.length === 1 &&
      last?.right.type === "Identifier" &&
      originOf(type.owner, name).kind === "free"
        ? last.right.name
        : undefined;
    if (isEarly) unset.set(name, parameter);
  }
  return unset;
}
