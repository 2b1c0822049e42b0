import type { File } from "../utils/file.js";
import { createRule } from "../utils/report/create-rule.js";
import { type Finding, reportFindings } from "../utils/report/findings.js";
import { makesNativeCollection, mayHaveCollections } from "../utils/report/relevance.js";
import { freshDeduplications, freshLookups, valueKeyedCollections } from "../utils/sites/native-keys.js";
import { resolve } from "../utils/syntax/variables.js";

type Options = [{ valueTypes?: boolean }?];
type MessageId = "fresh" | "freshValue" | "duplicates" | "valueType";

export default createRule<Options, MessageId>({
  name: "no-value-key-in-native-collection",
  meta: {
    type: "problem",
    docs: {
      description: "Disallow searching a native Map or Set by value",
      essential: true,
      recommended: true,
      strictOptions: { valueTypes: true },
    },
    schema: [
      {
        type: "object",
        additionalProperties: false,
        properties: {
          valueTypes: {
            type: "boolean",
            description: "Also report a Map or Set whose keys define `equals`.",
          },
        },
      },
    ],
    defaultOptions: [{ valueTypes: false }],
    messages: {
      fresh:
        "A native `{{collection}}` compares keys by identity, so this new {{what}} is never found. Key it by a string or number made from the fields, or keep the object that was added.",
      freshValue:
        "A native `{{collection}}` compares keys by identity and never calls `equals`, so this new value is never found. Use a hashing collection, such as those of Immutable.js or Effect.",
      duplicates:
        "A native `Set` compares items by identity and each {{what}} here is new, so it drops no duplicate. Drop duplicates by a string or number made from the fields.",
      valueType:
        "These keys define `equals`, but a native `{{collection}}` compares them by identity, so an equal key is not found. Use a hashing collection, such as those of Immutable.js or Effect.",
    },
  },
  create(context) {
    const checksTypes = context.options[0]?.valueTypes ?? false;
    return reportFindings(context, [mayHaveCollections, makesNativeCollection], (file) => [
      ...atLookups(file),
      ...freshDeduplications(file).map(({ node, what }): Finding<MessageId> => ({
        node,
        messageId: "duplicates",
        data: { what },
      })),
      ...(checksTypes ? atCollections(file) : []),
    ]);
  },
});

function atLookups(file: File): Finding<MessageId>[] {
  return freshLookups(file).map(({ key, use, what }) => ({
    node: key,
    messageId: what === "value" ? "freshValue" : "fresh",
    data: { collection: use.kind.name, what },
    fault: resolve(key),
  }));
}

function atCollections(file: File): Finding<MessageId>[] {
  const reported = new Set([
    ...freshLookups(file).map(({ use }) => use.origin),
    ...freshDeduplications(file).map(({ node }) => node),
  ]);
  return valueKeyedCollections(file)
    .filter(({ origin }) => !reported.has(origin))
    .map(({ node, name }) => ({
      node,
      messageId: "valueType",
      data: { collection: name },
    }));
}
