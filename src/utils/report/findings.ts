import type { TSESLint, TSESTree } from "@typescript-eslint/utils";
import type { File } from "../file.js";
import { changesNothing, guardedAgainstRunOn, ordered, type Repair } from "../fix/text/edit.js";
import { forgetFile } from "../memo.js";
import { readSettings } from "../settings.js";
import type { Node } from "../syntax/nodes.js";
import { type Sign, SIGNS } from "./relevance.js";

/** A repair, with the message that offers it as a suggestion. */
export interface Remedy<MessageId extends string> {
  readonly messageId: MessageId;
  readonly data?: Readonly<Record<string, string>>;
  readonly repair: Repair | undefined;
}

export interface Finding<MessageId extends string> {
  readonly node: Node;
  readonly messageId: MessageId;
  readonly data?: Readonly<Record<string, string>>;
  /** Worked out only for what is reported. The first that is safe is the fix. */
  readonly remedies?: () => readonly Remedy<MessageId>[];
  /** What is at fault. A finding is left out when an earlier one already explains all of this. */
  readonly causes?: readonly unknown[];
  /** An earlier finding that explains this leaves nothing to report here, whatever the causes. */
  readonly isVoidedBy?: unknown;
  /** What it explains besides its causes. */
  readonly explains?: readonly unknown[];
  /** Whether the fault is in shared code, so that reporting it here does not mend it for anyone else. */
  readonly isBorrowed?: boolean;
}

/**
 * Each rule with the signs of a file that it may report in.
 * One cause gives one report: of the rules that are on, the one that comes first here makes it.
 */
const RULES = {
  "no-hash-precedence": ["hashes"],
  "no-broken-equals": ["equality"],
  "no-hash-as-identity": ["hashes"],
  "no-unstable-hash": ["hashes"],
  "no-degenerate-hash": ["hashes"],
  "consistent-hash-equals": ["equality"],
  "no-commutative-hash": ["hashes"],
  "no-hash-overflow": ["hashes"],
  "no-key-mutation": ["collections"],
  "no-mutable-hash-field": ["hashes"],
  "no-abs-hash": ["hashes", "hashedText"],
  "no-negative-hash-index": ["hashes"],
  "require-hash-with-equals": ["equality", "collections"],
  "require-equals-with-hash": ["hashes"],
  "no-ambiguous-string-key": ["hashes", "collections", "dictionaries"],
  "no-value-key-in-native-collection": ["collections"],
} as const satisfies Record<string, readonly Sign[]>;

export type RuleName = keyof typeof RULES;

const RULE_ORDER = Object.keys(RULES);

/** The rules that are linting one file. */
interface Session {
  readonly ast: TSESTree.Program;
  readonly file: File;
  /** Each enabled rule's findings, with those that earlier rules explain still in. */
  readonly rules: Map<string, () => readonly Finding<string>[]>;
  readonly started: Set<string>;
  /** How many of them have yet to report. */
  pending: number;
}

// Files are linted one at a time. A file is known by its AST: oxlint reuses one `sourceCode` object for all of them.
let current: Session | undefined;

type Context<MessageId extends string> = Readonly<TSESLint.RuleContext<MessageId, readonly unknown[]>>;

function sessionFor<MessageId extends string>(context: Context<MessageId>): Session {
  const { sourceCode: source } = context;
  // The same tree may be linted again, with other settings.
  if (current?.ast !== source.ast || current.started.has(context.id)) {
    forgetFile();
    const { filename: name, settings, languageOptions } = context;
    const file = {
      source,
      name,
      settings: readSettings(settings.hashcode),
      ecmaVersion: yearOf(languageOptions.ecmaVersion),
    };
    current = { ast: source.ast, file, rules: new Map(), started: new Set(), pending: 0 };
  }
  current.started.add(context.id);
  return current;
}

function yearOf(version: number | string | undefined): number {
  if (typeof version !== "number") return Infinity;
  return version >= 6 && version < 2015 ? version + 2009 : version;
}

/** The listener of a rule that is a query over the model. */
export function reportFindings<MessageId extends string>(
  name: RuleName,
  context: Context<MessageId>,
  find: (file: File) => readonly Finding<NoInfer<MessageId>>[],
): TSESLint.RuleListener {
  const session = sessionFor(context);
  const { file } = session;
  if (!RULES[name].some((sign) => SIGNS[sign](file))) return {};
  let found: readonly Finding<MessageId>[] | undefined;
  const findOnce = (): readonly Finding<MessageId>[] => (found ??= find(file));
  session.rules.set(name, findOnce);
  session.pending++;
  return {
    "Program:exit"() {
      const findings = findOnce();
      if (findings.length > 0) {
        const explained = new Set<unknown>();
        for (const earlier of RULE_ORDER.slice(0, RULE_ORDER.indexOf(name)))
          unexplained(session.rules.get(earlier)?.() ?? [], explained);
        for (const finding of unexplained(findings, explained)) report(context, file, finding);
      }
      if (--session.pending > 0) return;
      current = undefined;
      forgetFile();
    },
  };
}

/** Drops the findings that are explained, and adds what the others explain. */
function unexplained<Found extends Finding<string>>(findings: readonly Found[], explained: Set<unknown>): Found[] {
  const ownFirst = findings.toSorted((a, b) => Number(a.isBorrowed ?? false) - Number(b.isBorrowed ?? false));
  return ownFirst.filter(({ causes = [], explains = [], isBorrowed, isVoidedBy }) => {
    if (isVoidedBy !== undefined && explained.has(isVoidedBy)) return false;
    const isNew = causes.length === 0 || causes.some((cause) => !explained.has(cause));
    for (const cause of [...explains, ...(isNew && !isBorrowed ? causes : [])]) explained.add(cause);
    return isNew;
  });
}

function report<MessageId extends string>(
  context: Context<MessageId>,
  file: File,
  { node, messageId, data, remedies }: Finding<MessageId>,
): void {
  const offered = (remedies?.() ?? []).flatMap(({ repair, ...message }) => {
    const edits = repair && ordered(repair.edits)?.map((edit) => guardedAgainstRunOn(file, edit));
    return edits && !changesNothing(file, edits)
      ? [{ isSafe: repair.isSafe, suggestion: { ...message, fix: () => edits } }]
      : [];
  });
  const safe = file.settings.autofix ? offered.find(({ isSafe }) => isSafe) : undefined;
  context.report({
    node,
    messageId,
    data,
    fix: safe?.suggestion.fix,
    suggest: safe ? [] : offered.map(({ suggestion }) => suggestion),
  });
}
