import { type EqualsFault, equalsFaults, unguardedRead } from "../utils/facts/contract/equals-faults.js";
import { compareWithCounterpart } from "../utils/fix/spot/comparison.js";
import { valueEqualityOf } from "../utils/model/equality/equality.js";
import { type ValueType, valueTypesIn } from "../utils/model/owners/value-types.js";
import { createRule } from "../utils/report/create-rule.js";
import { type Finding, reportFindings } from "../utils/report/findings.js";
import { mentionsEquality } from "../utils/report/relevance.js";
import { contains } from "../utils/syntax/nodes.js";

type Options = [{ requireGuard?: boolean }?];
type MessageId = EqualsFault["kind"] | "compareCounterpart";

export default createRule<Options, MessageId>({
  name: "no-broken-equals",
  meta: {
    type: "problem",
    docs: {
      description: "Disallow `equals` members that compare the wrong things",
      essential: true,
      recommended: true,
      strictOptions: { requireGuard: true },
    },
    hasSuggestions: true,
    schema: [
      {
        type: "object",
        additionalProperties: false,
        properties: {
          requireGuard: {
            type: "boolean",
            description: "Report an `unknown` or `any` argument that is read before it is checked.",
          },
        },
      },
    ],
    defaultOptions: [{ requireGuard: false }],
    messages: {
      reflexive:
        "`{{name}}` is compared with itself, so values that differ in it are equal and overwrite each other as keys. Compare it with the other value's.",
      partner:
        "`{{name}}` is compared with `{{partner}}`, so a value can be unequal to its own copy and collections lose keys. Compare each field with its namesake.",
      repeated:
        "`{{name}}` is compared twice and `{{partner}}` never, so values that differ in `{{partner}}` are equal. Compare `{{partner}}` here.",
      discarded:
        "This `return` only leaves the `forEach` callback, so values whose items differ are equal. Use `every` or a `for` loop.",
      cache:
        "`{{name}}` caches the hash on first use, so a value that was hashed is unequal to a copy that was not, and collections lose keys. Leave it out of `equals`.",
      prefix:
        "The items of `{{name}}` are compared with no check of the lengths, so a list equals every longer one that starts like it. Compare the lengths first.",
      alwaysTrue:
        "This `equals` reads fields but returns true for any two values of its type, so they overwrite each other as keys. Return the result of the comparison.",
      unguarded:
        "`{{name}}` is read before the argument is checked, so `equals` throws on null or undefined. Check the argument's type first.",
      compareCounterpart: "Compare `{{name}}` with the other value's `{{name}}`.",
    },
  },
  create(context) {
    const requiresGuard = context.options[0]?.requireGuard ?? false;
    return reportFindings(context, [mentionsEquality], (file) =>
      valueTypesIn(file).flatMap((type) => findingsFor(type, requiresGuard)),
    );
  },
});

function findingsFor(type: ValueType, requiresGuard: boolean): Finding<MessageId>[] {
  const equality = type.equals?.owner === type.owner ? valueEqualityOf(type) : undefined;
  if (!equality) return [];
  const unguarded = requiresGuard ? unguardedRead(type, equality) : undefined;

  const { node: member, keyNode } = equality.member;
  return [...equalsFaults(type, equality), ...(unguarded ? [unguarded] : [])].map((fault) => {
    const { kind, at, name, partner = "" } = fault;
    const isOwn = contains(member, at.node);
    return {
      node: isOwn ? at.node : contains(member, at.anchor) ? at.anchor : keyNode,
      messageId: kind,
      data: { name, partner },
      fault: at.node,
      isBorrowed: !isOwn,
      remedies: () => [
        {
          messageId: "compareCounterpart",
          data: { name },
          repair: isOwn ? compareWithCounterpart(type, fault) : undefined,
        },
      ],
    };
  });
}
