import { isDistorted, isSwallowed } from "../utils/facts/mixing/distortion.js";
import { needsOf } from "../utils/facts/range/consumers.js";
import {
  type ArithmeticFault,
  arithmeticFaults,
  type ResultFault,
  resultFault,
} from "../utils/facts/range/overflow.js";
import { mentionsHash } from "../utils/file.js";
import { isProduct, truncateInPlace } from "../utils/fix/spot/overflow.js";
import { type Hash, hashesIn, isOwnCode, locate } from "../utils/model/hashes/hashes.js";
import { createRule } from "../utils/report/create-rule.js";
import { type Finding, type Remedy, reportFindings } from "../utils/report/findings.js";
import { chainRemedy, faultAt } from "../utils/report/hash-findings.js";
import { quote, USE_CHAIN } from "../utils/wording.js";

type Options = [{ require32Bits?: boolean }?];
type MessageId =
  | ArithmeticFault["kind"]
  | "string"
  | "bigint"
  | "notANumber"
  | "libraryNeeds32Bits"
  | "not32Bits"
  | "negative"
  | "fraction"
  | "useChain"
  | "truncate"
  | "useImul";

export default createRule<Options, MessageId>({
  name: "no-hash-overflow",
  meta: {
    type: "problem",
    docs: {
      description: "Disallow hashes that overflow, or that the library in use cannot take",
      recommended: true,
      strictOptions: { require32Bits: true },
    },
    fixable: "code",
    hasSuggestions: true,
    schema: [
      {
        type: "object",
        additionalProperties: false,
        properties: {
          require32Bits: {
            type: "boolean",
            description: "Demand a 32-bit integer from every hash, whatever the library.",
          },
        },
      },
    ],
    defaultOptions: [{ require32Bits: false }],
    messages: {
      growth:
        "This total is multiplied on every pass and never truncated, so a long input rounds items away and then reaches Infinity, and such values all collide. Truncate each step with `| 0`.",
      product:
        "This product can pass 2^53, where JavaScript rounds its low bits away, so more values collide. Use `Math.imul`.",
      steps:
        "These steps are not truncated and can pass 2^53, where JavaScript rounds the last fields away, so more values collide. Truncate each step with `| 0`.",
      string:
        "This hash is a string, which collections turn into 0 or NaN, so lookups are slow or fail. Return a 32-bit integer.",
      bigint: "This hash is a bigint, which makes most collections throw. Return a 32-bit integer.",
      notANumber:
        "{{code}} can make this hash NaN, so such values all collide or are lost. Turn it into an integer first.",
      libraryNeeds32Bits:
        "This hash is not surely a 32-bit integer, which {{library}} needs: two hashes that differ only outside those bits crash its hash trie. Chain the fields as `(31 * h + c) | 0`.",
      not32Bits:
        "This hash is not surely a 32-bit integer, and collections drop or choke on the rest. Chain the fields as `(31 * h + c) | 0`.",
      negative:
        "This hash can be negative, and {{library}} throws on that: it needs a non-negative integer. End it with `& 0x7fffffff`.",
      fraction:
        "This hash is a fraction whenever a field is one, and {{library}} throws on that: it needs an integer. Chain the fields as `(31 * h + c) | 0`.",
      useChain: USE_CHAIN,
      truncate: "Truncate this step with `| 0`. This changes the hash of long inputs.",
      useImul: "Multiply with `Math.imul`. This changes the hash.",
    },
  },
  create(context) {
    const strict = context.options[0]?.require32Bits ?? false;
    return reportFindings(context, [mentionsHash], (file) =>
      hashesIn(file).flatMap((hash) => inArithmetic(hash) ?? inResult(hash, strict) ?? []),
    );
  },
});

function inArithmetic(hash: Hash): Finding<MessageId> | undefined {
  const faults = arithmeticFaults(hash).filter(({ expr }) => !isSwallowed(hash, expr.node));
  const fault = faults.find(({ expr }) => isOwnCode(hash, expr.node)) ?? faults[0];
  if (!fault) return undefined;
  const { kind, expr } = fault;
  const place = faultAt(hash, expr);
  const local = (): Remedy<MessageId> => ({
    messageId: isProduct(fault) ? "useImul" : "truncate",
    repair: truncateInPlace(hash, fault),
  });
  const chain = (): Remedy<MessageId> => chainRemedy(hash, { fault: place.node });
  return { ...place, messageId: kind, remedies: () => (hash.type ? [chain(), local()] : [local(), chain()]) };
}

const RESULT_MESSAGES: Record<ResultFault["kind"], MessageId> = {
  string: "string",
  bigint: "bigint",
  NaN: "notANumber",
  "not 32 bits": "libraryNeeds32Bits",
  negative: "negative",
  fraction: "fraction",
};

function inResult(hash: Hash, strict: boolean): Finding<MessageId> | undefined {
  const fault = resultFault(hash, strict);
  // A slip of another kind that only makes values collide is one harm. A crash is a second.
  if (!fault || (isDistorted(hash) && needsOf(hash).length === 0)) return undefined;
  const node = locate(hash, fault.expr);
  const library = "library" in fault ? fault.library?.title : undefined;
  return {
    node,
    messageId: fault.kind === "not 32 bits" && library === undefined ? "not32Bits" : RESULT_MESSAGES[fault.kind],
    data: { library: library ?? "", code: quote(node) },

    remedies: () => [chainRemedy(hash, { fault: node })],
  };
}
