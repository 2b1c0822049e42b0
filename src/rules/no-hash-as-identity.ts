import { equalsFaults } from "../utils/facts/contract/equals-faults.js";
import { decidingHashComparison } from "../utils/facts/contract/hash-equality.js";
import { type File, mentionsHash } from "../utils/file.js";
import { valueEqualityOf } from "../utils/model/equality/equality.js";
import { valueTypesIn } from "../utils/model/owners/value-types.js";
import { createRule } from "../utils/report/create-rule.js";
import { type Finding, reportFindings } from "../utils/report/findings.js";
import { lookupsByHash } from "../utils/sites/hash-keys.js";
import { contains } from "../utils/syntax/nodes.js";
import { quote } from "../utils/wording.js";

type MessageId = "equals" | "mapKey" | "setKey";

export default createRule<[], MessageId>({
  name: "no-hash-as-identity",
  meta: {
    type: "problem",
    docs: { description: "Disallow taking equal hashes to mean equal values", essential: true, recommended: true },
    schema: [],
    messages: {
      equals:
        "`equals` is decided by hashes alone, so two different values that collide are equal and overwrite each other as keys. Compare the fields.",
      mapKey:
        "{{hash}} is the whole key here, so a collision returns another value's entry. Key by the value, or keep a bucket for each hash and search it with `equals`.",
      setKey:
        "{{hash}} is the whole key here, so a collision makes a new value pass for one already seen. Store the values, or keep a bucket for each hash and search it with `equals`.",
    },
  },
  create: (context) => reportFindings(context, [mentionsHash], (file) => [...inEquals(file), ...inCollections(file)]),
});

function inEquals(file: File): Finding<MessageId>[] {
  return valueTypesIn(file).flatMap((type) => {
    const { equals } = type;
    const comparison = equals?.owner === type.owner ? decidingHashComparison(type) : undefined;
    const equality = valueEqualityOf(type);
    // A comparison of caches that may not be filled yet is no comparison of hashes.
    if (!equals || !comparison || !equality || equalsFaults(type, equality).some(({ kind }) => kind === "cache"))
      return [];
    const node =
      [comparison.node, comparison.anchor].find((candidate) => contains(equals.node, candidate)) ?? equals.keyNode;
    return [{ node, messageId: "equals", fault: equals.node }];
  });
}

function inCollections(file: File): Finding<MessageId>[] {
  return lookupsByHash(file).map(({ lookup, hash, shape }) => ({
    node: lookup,
    messageId: shape === "map" ? "mapKey" : "setKey",
    data: { hash: quote(hash) },
  }));
}
