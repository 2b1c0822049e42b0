import { reorderCollision, swapCollision } from "../utils/facts/mixing/collisions.js";
import { isDistorted } from "../utils/facts/mixing/distortion.js";
import { areKeyAndValue, comparesByPosition, mayAcceptExchange } from "../utils/facts/mixing/order.js";
import { orderBlindLoops, type SymmetricGroup, symmetricGroups } from "../utils/facts/mixing/symmetry.js";
import { areStoredApart } from "../utils/facts/range/injectivity.js";
import { mentionsHash } from "../utils/file.js";
import { valueEqualityOf } from "../utils/model/equality/equality.js";
import type { Expr, Of } from "../utils/model/graph/expr.js";
import { describeInput, fieldOf, outsideLoops } from "../utils/model/graph/inputs.js";
import { type Hash, hashesIn, helpersOfMembers, isOwnCode, locate } from "../utils/model/hashes/hashes.js";
import { createRule } from "../utils/report/create-rule.js";
import { type Finding, reportFindings } from "../utils/report/findings.js";
import { chainRemedy } from "../utils/report/hash-findings.js";
import { saysOrderBlind, saysRunningTotal } from "../utils/syntax/names.js";
import { enclosingFunction } from "../utils/syntax/nodes.js";
import { describeCollision, listNames, listWords, USE_CHAIN } from "../utils/wording.js";

type MessageId = "fields" | "items" | "useChain";

const VERBS: Readonly<Record<string, string>> = {
  "+": "added",
  "*": "multiplied",
  imul: "multiplied",
  "^": "XORed",
  "|": "ORed",
  "&": "ANDed",
};

export default createRule<[], MessageId>({
  name: "no-commutative-hash",
  meta: {
    type: "problem",
    docs: { description: "Disallow hashes that join fields only by commutative operators", recommended: true },
    fixable: "code",
    hasSuggestions: true,
    schema: [],
    messages: {
      fields:
        "{{names}} are only {{verbs}}, so {{evidence}}. Collisions slow every lookup: combine them as `31 * h + c`.",
      items:
        "The items of {{names}} are only {{verbs}}, though `equals` compares them by position, so {{evidence}}. Collisions slow every lookup: combine them as `31 * h + c`.",
      useChain: USE_CHAIN,
    },
  },
  create: (context) =>
    reportFindings(context, [mentionsHash], (file) =>
      hashesIn(file).flatMap((hash) => {
        const found = inFields(hash) ?? inItems(hash);
        return found && !isDistorted(hash) ? [found] : [];
      }),
    ),
});

function inFields(hash: Hash): Finding<MessageId> | undefined {
  const group = symmetricGroups(hash).find((candidate) => orderMatters(hash, candidate));
  const [first, second] = group?.terms.map(({ input }) => input) ?? [];
  if (!group || !first || !second) return undefined;
  const collision = first.levels === 0 ? swapCollision(hash, first, second) : undefined;
  const which = collision && group.terms.length > 2 ? `for ${listNames(collision.names)}, ` : "";
  const swapped = group.terms.some(({ isHashed }) => isHashed) ? "their hashes" : "them";
  const wipes = group.joints.every(({ op }) => op === "*" || op === "imul" || op === "&")
    ? ", and one zero wipes out the rest"
    : "";
  const evidence = collision ? which + describeCollision(collision) : `swapping ${swapped} keeps the hash${wipes}`;
  return finding(hash, "fields", group.join, group.joints, nameTerms(hash, group), evidence);
}

function nameTerms({ file }: Hash, { terms }: SymmetricGroup): string {
  const inputs = terms.map(({ input }) => input);
  const [first, second, third] = inputs;
  if (!first || !second || third || !areKeyAndValue(file, first, second)) return listNames(inputs.map(describeInput));
  return `The keys and values in ${listNames([fieldOf(first) ?? describeInput(outsideLoops(first))])}`;
}

function orderMatters(hash: Hash, { terms, join }: SymmetricGroup): boolean {
  const { file, type, name, result } = hash;
  const [first, ...others] = terms.map(({ input }) => input);
  if (!first || others.every((other) => areStoredApart(file, first, other))) return false;
  const equality = valueEqualityOf(type);
  if (first.levels !== 0) {
    // Within one item of a loop.
    return (
      type !== undefined &&
      others.some(
        (other) =>
          areKeyAndValue(file, first, other) ||
          (equality !== undefined &&
            comparesByPosition(file, equality, first) &&
            !mayAcceptExchange(file, equality, first, other)),
      )
    );
  }
  if (equality) return others.some((other) => !mayAcceptExchange(file, equality, first, other));
  if (type) return true;
  // A helper of a hash member is judged there, beside an equals.
  const maker = enclosingFunction(hash.fn.parent)?.id?.name ?? "";
  if ([name, maker].some(saysOrderBlind) || helpersOfMembers(file).has(hash.fn)) return false;
  // A free function's bare parameters may be a running hash and its next input.
  const parameters = terms.flatMap(({ input }) => (input.kind === "input" ? [input.name] : []));
  return parameters.length === 0 || (!parameters.some(saysRunningTotal) && result.depth - join.depth <= 2);
}

function inItems(hash: Hash): Finding<MessageId> | undefined {
  const equality = valueEqualityOf(hash.type);
  const loop = equality && orderBlindLoops(hash).find(({ item }) => comparesByPosition(hash.file, equality, item));
  if (!loop) return undefined;
  const collision = reorderCollision(hash, loop.item);
  const names = listNames([describeInput(outsideLoops(loop.item))]);
  return finding(
    hash,
    "items",
    loop.joint,
    [loop.joint],
    names,
    collision ? describeCollision(collision) : "reordering them keeps the hash",
  );
}

function finding(
  hash: Hash,
  messageId: MessageId,
  at: Expr,
  joints: readonly Of<"binary">[],
  names: string,
  evidence: string,
): Finding<MessageId> {
  const node = locate(hash, at);
  return {
    node,
    messageId,
    data: { names, evidence, verbs: listWords([...new Set(joints.map(({ op }) => VERBS[op] ?? op))]) },
    fault: at.node,
    isBorrowed: !isOwnCode(hash, at.node),
    remedies: () => [chainRemedy(hash, { fault: node })],
  };
}
