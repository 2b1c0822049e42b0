import { memo } from "../memo.js";
import { wrapped, type CallNode, type Node } from "../syntax/nodes.js";
import { descendants } from "../syntax/search.js";
import { readsOf } from "../syntax/variables.js";
import { descendantsOf, lineageOf } from "./inheritance.js";
import type { Owner } from "./owners.js";

/** The `new X(...)` and `super(...)` calls in this file that run the owner's constructor. */
export const constructionsOf = memo((owner: Owner): readonly CallNode[] => {
  const { source } = owner.file;
  // A class declaration has one variable outside its body and another inside.
  const declared = source.getDeclaredVariables(owner.node).filter(({ name }) => name === owner.name);
  const references = [...new Set([owner.variable, ...declared])].flatMap((variable) =>
    variable ? readsOf(variable) : [],
  );
  const direct = references.flatMap((reference) => {
    const { parent } = wrapped(reference);
    return parent?.type === "NewExpression" && parent.callee === wrapped(reference) ? [parent] : [];
  });
  const children = descendantsOf(owner).filter((child) => lineageOf(child)[1] === owner);
  const bodies = children.flatMap(({ constructorFn }) =>
    constructorFn ? descendants(source, constructorFn.body) : [],
  );
  return [
    ...direct,
    ...bodies.filter((node) => node.type === "CallExpression").filter(({ callee }) => callee.type === "Super"),
  ];
});

export function argumentsFor(owner: Owner, index: number): (Node | undefined)[] {
  return constructionsOf(owner).map((call) => call.arguments[index]);
}
