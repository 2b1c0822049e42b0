import { swallowingIn } from "../utils/facts/mixing/precedence.js";
import { suggestion, surround } from "../utils/fix/text/edit.js";
import { nodesOf } from "../utils/model/graph/expr.js";
import { type Hash, hashesIn } from "../utils/model/hashes/hashes.js";
import { createRule } from "../utils/report/create-rule.js";
import { type Finding, reportFindings } from "../utils/report/findings.js";
import { aspectOf, chainRemedy, faultAt, faultId } from "../utils/report/hash-findings.js";
import { closest, contains } from "../utils/syntax/nodes.js";
import { quote, USE_CHAIN } from "../utils/wording.js";

type MessageId = "conditional" | "fallback" | "shift" | "useChain" | "addParentheses";

export default createRule<[], MessageId>({
  name: "no-hash-precedence",
  meta: {
    type: "problem",
    docs: { description: "Disallow operators that swallow a hash chain for want of parentheses", recommended: true },
    fixable: "code",
    hasSuggestions: true,
    schema: [],
    messages: {
      conditional:
        "`?:` binds last, so the chain before it is only the condition and the result is only ever {{outcomes}}. Collisions slow every lookup: put the conditional in parentheses.",
      fallback:
        "`{{operator}}` binds last, so it tests the whole chain and not the last field: a missing field wipes out the rest. Collisions slow every lookup: put the fallback in parentheses.",
      shift:
        "`+` and `-` bind tighter than `{{operator}}`, so the shift takes in its neighbours and bits are lost. Collisions slow every lookup: put the shift in parentheses.",
      useChain: USE_CHAIN,
      addParentheses: "Add the parentheses.",
    },
  },
  create: (context) =>
    reportFindings("no-hash-precedence", context, (file) => hashesIn(file).flatMap((hash) => findingFor(hash) ?? [])),
});

function findingFor(hash: Hash): Finding<MessageId> | undefined {
  const found = swallowingIn(hash);
  if (!found) return undefined;
  const { expr, operator, meant } = found;
  const place = faultAt(hash, expr, "precedence");
  const { node } = expr;
  const outcomes =
    node.type === "ConditionalExpression"
      ? [node.consequent, node.alternate]
          .map((arm) => (arm.type === "Literal" ? arm.raw : quote(hash.file, arm)))
          .join(" or ")
      : "";
  const statement = closest(node, ({ type }) => /Statement$|Declaration$/.test(type)) ?? node;
  // Other faults in the same expression are what the missing parentheses did to it.
  const distorted = nodesOf([hash.result])
    .filter((part) => contains(statement, part.node))
    .flatMap((part) => [faultId(part, "degenerate"), faultId(part, "overflow")]);
  return {
    ...place,
    messageId: operator === "?:" ? "conditional" : operator === "??" || operator === "||" ? "fallback" : "shift",
    data: { operator, outcomes },
    explains: [aspectOf(hash, "mixing"), aspectOf(hash, "result"), aspectOf(hash, "agreement"), ...distorted],
    remedies: () => [
      { messageId: "addParentheses", repair: suggestion(...surround({ range: meant }, "(", ")")) },
      chainRemedy(hash, { fault: place.node }),
    ],
  };
}
