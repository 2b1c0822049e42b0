import type { TSESTree } from "@typescript-eslint/utils";
import { type ClassNode, isNode, type Node } from "./nodes.js";

// Type syntax, which typescript-eslint, Babel and Flow each put in a place of their own.

function child(node: object, key: string): Node | undefined {
  const value: unknown = Reflect.get(node, key);
  return isNode(value) ? value : undefined;
}

function argumentsIn(list: Node | undefined): readonly TSESTree.TypeNode[] {
  return list?.type === "TSTypeParameterInstantiation" ? list.params : [];
}

/** The `A` and `B` of `Name<A, B>` or `f<A, B>()`. */
export function typeArgumentsOf(node: Node): readonly TSESTree.TypeNode[] {
  return argumentsIn(child(node, "typeArguments") ?? child(node, "typeParameters"));
}

export function superTypeArgumentsOf(node: ClassNode): readonly TSESTree.TypeNode[] {
  return argumentsIn(child(node, "superTypeArguments") ?? child(node, "superTypeParameters"));
}

export function enumMembersOf(node: TSESTree.TSEnumDeclaration): TSESTree.TSEnumMember[] {
  const members: unknown = Reflect.get(child(node, "body") ?? node, "members");
  return (Array.isArray(members) ? members.filter(isNode) : []).filter((member) => member.type === "TSEnumMember");
}

/** Flow's names for the types that matter to a hash or an equality. */
const FLOW_KEYWORDS: ReadonlyMap<string, string> = new Map([
  ["NumberTypeAnnotation", "TSNumberKeyword"],
  ["StringTypeAnnotation", "TSStringKeyword"],
  ["BooleanTypeAnnotation", "TSBooleanKeyword"],
  ["AnyTypeAnnotation", "TSAnyKeyword"],
]);

/** The kind of a type's node, under TypeScript's name for it. */
export function keywordOf({ type }: Node): string {
  return FLOW_KEYWORDS.get(type) ?? type;
}
