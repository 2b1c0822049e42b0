import { mutableFieldsOf } from "../utils/facts/state/mutability.js";
import type { File } from "../utils/file.js";
import { createRule } from "../utils/report/create-rule.js";
import { type Finding, reportFindings } from "../utils/report/findings.js";
import { aspectOf } from "../utils/report/hash-findings.js";
import { type KeyMutation, keyMutations } from "../utils/sites/key-mutation.js";
import { lineOf, quote } from "../utils/wording.js";

export default createRule<[], "mutated">({
  name: "no-key-mutation",
  meta: {
    type: "problem",
    docs: { description: "Disallow changing a hashed field of an object that is a key", recommended: true },
    schema: [],
    messages: {
      mutated:
        "This changes the hashed field `{{field}}` of `{{key}}` after {{insertion}} on line {{line}} made it a key, so the `{{collection}}` can lose it. Remove it first, or use a new key.",
    },
  },
  create: (context) =>
    reportFindings("no-key-mutation", context, (file) =>
      keyMutations(file).map((mutation) => findingFor(file, mutation)),
    ),
});

function findingFor(file: File, { node, key, field, insertion, insertedAt, hash }: KeyMutation): Finding<"mutated"> {
  // Where this is the field's only write, that the field is mutable is the same news.
  const writes = hash && mutableFieldsOf(hash).find(({ read }) => read.name === field)?.writes;
  return {
    node,
    messageId: "mutated",
    data: { key, field, insertion: quote(file, insertedAt), line: lineOf(insertedAt), collection: insertion.kind.name },
    causes: [node],
    explains: hash && writes?.every((write) => write.node === node) ? [aspectOf(hash, `field ${field}`)] : [],
  };
}
