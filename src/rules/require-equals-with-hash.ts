import { mentionsHash } from "../utils/file.js";
import { displayKey } from "../utils/libraries/members.js";
import { equalityOf } from "../utils/model/equality/equality.js";
import { fieldsIn } from "../utils/model/graph/inputs.js";
import { type MemberHash, memberHashesIn } from "../utils/model/hashes/hashes.js";
import { originOf } from "../utils/model/lower/origins.js";
import { descendantsOf } from "../utils/model/owners/inheritance.js";
import { nameOf } from "../utils/model/owners/value-types.js";
import { hasAnyMember } from "../utils/model/types/members.js";
import { createRule } from "../utils/report/create-rule.js";
import { reportFindings } from "../utils/report/findings.js";
import { listNames } from "../utils/wording.js";

export default createRule<[], "missing">({
  name: "require-equals-with-hash",
  meta: {
    type: "suggestion",
    docs: { description: "Require an equality member wherever a hash is computed from fields", recommended: false },
    schema: [],
    messages: {
      missing:
        "{{type}} hashes {{names}} but has no `{{equals}}`, so collections that need both will not find a key by its copy. Add `{{equals}}` over the same fields.",
    },
  },
  create: (context) =>
    reportFindings(context, [mentionsHash], (file) =>
      memberHashesIn(file)
        .filter(lacksEquality)
        .map(({ type, nameNode, result }) => ({
          node: nameNode,
          messageId: "missing",
          data: { type: nameOf(type), names: listNames(fieldsIn(result)), equals: displayKey(type.protocol.equals) },
        })),
    ),
});

function lacksEquality({ type, result }: MemberHash): boolean {
  const { owner, protocol } = type;
  // A field that construction fills from a counter or by chance is an identity, not state.
  const isState = (field: string): boolean => {
    const origin = originOf(owner, field);
    return origin.kind !== "derived" || origin.expr.sides !== 0;
  };
  const isLeftToSubclasses =
    descendantsOf(owner).some((subclass) => hasAnyMember(subclass, [protocol.equals])) &&
    "abstract" in owner.node &&
    owner.node.abstract;
  return equalityOf(type).kind === "none" && [...fieldsIn(result)].some(isState) && !isLeftToSubclasses;
}
