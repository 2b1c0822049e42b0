import type { TSESTree } from "@typescript-eslint/utils";
import type { File } from "../../file.js";
import { typeArgumentsOf } from "../../syntax/dialects.js";
import type { Node } from "../../syntax/nodes.js";
import { MAX_ALIASES, variableOf } from "../../syntax/variables.js";
import { importedNode } from "../modules/definitions.js";
import { keyOf, pathOf } from "../modules/paths.js";

/** The declarations of a type's name, here or in the file that it is imported from. */
export function declarationsOf(file: File, name: Node): Node[] {
  const target = importedNode(file, name) ?? name;
  if (target.type !== "Identifier") return target === name ? [] : [target];
  return variableOf(target)?.defs.map(({ node }) => node) ?? [];
}

export type Signature = TSESTree.TSMethodSignature | TSESTree.TSPropertySignature;

export function signaturesByKey(file: File, members: readonly TSESTree.TypeElement[]): Map<string, Signature> {
  const signatures = new Map<string, Signature>();
  for (const member of members) {
    if (member.type !== "TSPropertySignature" && member.type !== "TSMethodSignature") continue;
    signatures.set(keyOf(file, member.key, member.computed) ?? "", member);
  }
  return signatures;
}

/** The properties that a type literal or an interface declares itself. */
export function propertiesOfAnnotation(file: File, node: Node, hops = 0): ReadonlyMap<string, Signature> | undefined {
  if (node.type === "TSTypeLiteral") return signaturesByKey(file, node.members);
  if (node.type !== "TSTypeReference" || hops > MAX_ALIASES) return undefined;
  for (const declaration of declarationsOf(file, node.typeName)) {
    if (declaration.type === "TSInterfaceDeclaration") return signaturesByKey(file, declaration.body.body);
    if (declaration.type === "TSTypeAliasDeclaration")
      return propertiesOfAnnotation(file, declaration.typeAnnotation, hops + 1);
  }
  const utility = pathOf(file, node.typeName) ?? "";
  const [whole, keys] = /^(?:Omit|Pick|Partial|Readonly)$/.test(utility) ? typeArgumentsOf(node) : [];
  const properties = whole && propertiesOfAnnotation(file, whole, hops + 1);
  if (!properties || !keys) return properties;
  const listed = (keys.type === "TSUnionType" ? keys.types : [keys]).map((key) =>
    key.type === "TSLiteralType" && key.literal.type === "Literal" ? String(key.literal.value) : undefined,
  );
  return listed.includes(undefined)
    ? undefined
    : new Map([...properties].filter(([key]) => listed.includes(key) === (utility === "Pick")));
}
