import { degeneracyOf } from "../utils/facts/mixing/degeneracy.js";
import { type File, mentionsHash } from "../utils/file.js";
import { separateParts, stringifyParts } from "../utils/fix/spot/string-key.js";
import { hashesIn } from "../utils/model/hashes/hashes.js";
import { createRule } from "../utils/report/create-rule.js";
import { type Finding, reportFindings } from "../utils/report/findings.js";
import { mayHaveCollections, mayHaveDictionaries } from "../utils/report/relevance.js";
import { type AmbiguousKey, ambiguousKeys } from "../utils/sites/string-keys.js";
import { listNames } from "../utils/wording.js";

type Options = [{ separators?: boolean }?];
type MessageId = AmbiguousKey["kind"] | "addSeparator" | "useJson";

export default createRule<Options, MessageId>({
  name: "no-ambiguous-string-key",
  meta: {
    type: "problem",
    docs: {
      description: "Disallow string keys that different values can produce",
      essential: true,
      recommended: true,
      strictOptions: { separators: true },
    },
    hasSuggestions: true,
    schema: [
      {
        type: "object",
        additionalProperties: false,
        properties: {
          separators: {
            type: "boolean",
            description: "Also report free strings joined by a separator that they may contain.",
          },
        },
      },
    ],
    defaultOptions: [{ separators: false }],
    messages: {
      touching:
        "{{names}} touch in this key, so different values, split at another place, give the same text. Put a separator between numbers, and use `JSON.stringify([...])` for strings.",
      joined:
        "The items of {{names}} touch in this key, so different lists, split at another place, give the same text. Put a separator between numbers, and use `JSON.stringify` for strings.",
      separator:
        "{{names}} may contain the separator {{separator}}, so different values give the same key. Use `JSON.stringify([...])`.",
      object:
        "{{names}} has no `toString`, so every such object gives the same text and they all share one key. Build the key from its fields.",
      addSeparator: "Put a comma between the parts.",
      useJson: "Build the key with `JSON.stringify`.",
    },
  },
  create(context) {
    const separators = context.options[0]?.separators ?? false;
    return reportFindings(context, [mentionsHash, mayHaveCollections, mayHaveDictionaries], (file) =>
      ambiguousKeys(file, separators)
        .filter((key) => !isFaultOfHash(file, key))
        .map((key) => findingFor(file, key)),
    );
  },
});

function findingFor(file: File, { kind, node, names, separator = "", isNumeric }: AmbiguousKey): Finding<MessageId> {
  return {
    node,
    messageId: kind,
    data: { names: listNames(names), separator: JSON.stringify(separator) },

    remedies: () =>
      kind === "object"
        ? []
        : [
            isNumeric
              ? { messageId: "addSeparator", repair: separateParts(file, node) }
              : { messageId: "useJson", repair: stringifyParts(file, node) },
          ],
  };
}

/** An object that a hash takes as text makes that hash degenerate, and loses no key. */
function isFaultOfHash(file: File, { part }: AmbiguousKey): boolean {
  return part !== undefined && hashesIn(file).some((hash) => degeneracyOf(hash)?.at.node === part.node);
}
