import { thisBinder } from "../model/owners/owners.js";
import { closest, type Node, propertyName, unwrap } from "../syntax/nodes.js";
import { MAX_ALIASES, variableOf } from "../syntax/variables.js";

/** A name that two expressions share if they read the same variable, or the same property of one. */
export function placeOf(start: Node, hops = 0): string | undefined {
  const node = unwrap(start);
  if (node.type === "Identifier") return String(variableOf(node)?.identifiers[0]?.range[0] ?? node.name);
  if (node.type === "ThisExpression") {
    // The members of one class or object share their `this`.
    const binder = thisBinder(node);
    const holder = binder && closest(binder, ({ type }) => type === "ClassBody" || type === "ObjectExpression");
    return `this@${holder?.range[0] ?? ""}`;
  }
  if (node.type !== "MemberExpression" || hops > MAX_ALIASES) return undefined;
  const [object, key] = [placeOf(node.object, hops + 1), propertyName(node) ?? placeOf(node.property, hops + 1)];
  return object && key && `${object}${node.computed && !propertyName(node) ? "[" : "."}${key}`;
}

export function isSamePlace(first: Node, second: Node): boolean {
  const place = placeOf(first);
  return place !== undefined && place === placeOf(second);
}
