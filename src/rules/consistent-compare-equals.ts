import { type Misorder, misordersOf } from "../utils/facts/contract/ordering.js";
import { exampleData } from "../utils/facts/evaluate/populations.js";
import type { File } from "../utils/file.js";
import { type ValueType, valueTypesIn } from "../utils/model/owners/value-types.js";
import { createRule } from "../utils/report/create-rule.js";
import { type Finding, reportFindings } from "../utils/report/findings.js";
import { mentionsEquality } from "../utils/report/relevance.js";
import { contains } from "../utils/syntax/nodes.js";

type Options = [{ checkTies?: boolean }?];

export default createRule<Options, Misorder["kind"]>({
  name: "consistent-compare-equals",
  meta: {
    type: "problem",
    docs: {
      description: "Require `compareTo` to agree with `equals`",
      recommended: true,
      strictOptions: { checkTies: true },
    },
    schema: [
      {
        type: "object",
        additionalProperties: false,
        properties: { checkTies: { type: "boolean", description: "Also report unequal values that compare as 0." } },
      },
    ],
    defaultOptions: [{ checkTies: false }],
    messages: {
      apart:
        "{{first}} and {{second}} are equal but `{{member}}` orders them apart, so a sorted set holds both. Treat `{{field}}` as `equals` does.",
      tied: "{{first}} and {{second}} are unequal but `{{member}}` gives 0, so a sorted set keeps only one of them. Break the tie by `{{field}}`.",
    },
  },
  create: (context) =>
    reportFindings(context, [mayOrderValues], (file) =>
      valueTypesIn(file).flatMap((type) =>
        misordersOf(type)
          .filter(({ kind }) => kind === "apart" || context.options[0]?.checkTies)
          .flatMap((misorder) => findingFor(type, misorder) ?? []),
      ),
    ),
});

/** The order may be inherited from another file. */
function mayOrderValues(file: File): boolean {
  return mentionsEquality(file) && /ompare|extends/.test(file.source.text);
}

function findingFor(
  { owner, equals }: ValueType,
  { kind, member, at, field, example }: Misorder,
): Finding<Misorder["kind"]> | undefined {
  const read = [at?.node, at?.anchor].find((node) => node && contains(member.node, node));
  const node = member.owner === owner ? (read ?? member.keyNode) : equals?.keyNode;
  return node && { node, messageId: kind, data: { member: member.key, field, ...exampleData(example) } };
}
