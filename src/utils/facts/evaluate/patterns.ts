// A regular expression of the linted code never runs. The plainest ones are read here, and the rest stay unknown.

type CharacterTest = (character: string) => boolean;

/** Literal text, or one class of characters that may repeat, and may be anchored. */
export class Pattern {
  constructor(
    readonly steps: readonly CharacterTest[],
    readonly form: Readonly<Record<"atStart" | "repeats" | "atEnd" | "isGlobal", boolean>>,
  ) {}

  /** Where the match that starts at an index ends. */
  #endFrom(text: string, start: number): number | undefined {
    const { steps, form } = this;
    const fits = (test: CharacterTest | undefined, at: number): boolean =>
      at < text.length && test?.(text.charAt(at)) === true;
    if ((form.atStart && start > 0) || !steps.every((test, offset) => fits(test, start + offset))) return undefined;
    let end = start + steps.length;
    while (form.repeats && fits(steps.at(-1), end)) end++;
    return form.atEnd && end < text.length ? undefined : end;
  }

  replace(text: string, replacement: string): string {
    let result = "";
    for (let at = 0; at < text.length;) {
      const end = this.#endFrom(text, at);
      result += end === undefined ? text.charAt(at) : replacement;
      at = end ?? at + 1;
      if (end !== undefined && !this.form.isGlobal) return result + text.slice(at);
    }
    return result;
  }
}

const MAX_SOURCE = 100;
const STEP = /\[(?:\\.|[^\]\\])+\]|\\.|./g;
const MEMBER = /\\.|[^\\]-[^\\]|./g;
const ESCAPES: ReadonlyMap<string, RegExp> = new Map(
  Object.entries({ s: /\s/, S: /\S/, d: /\d/, D: /\D/, w: /\w/, W: /\W/, t: /\t/, n: /\n/, r: /\r/ }),
);

export function readPattern({ pattern, flags }: { pattern: string; flags: string }): Pattern | undefined {
  if (pattern.length > MAX_SOURCE || /[^gu]/.test(flags)) return undefined;
  const parts: string[] = pattern.match(STEP) ?? [];
  const atStart = parts[0] === "^" && parts.shift() !== undefined;
  const atEnd = parts.at(-1) === "$" && parts.pop() !== undefined;
  const repeats = parts.at(-1) === "+" && parts.pop() !== undefined;
  const steps = parts.map((part) => (/^[$()*+.?[^{|}]$/.test(part) ? undefined : testFor(part)));
  return steps.length > 0 && steps.every((step) => step !== undefined)
    ? new Pattern(steps, { atStart, repeats, atEnd, isGlobal: flags.includes("g") })
    : undefined;
}

function testFor(part: string): CharacterTest | undefined {
  if (!part.startsWith("[")) return memberTest(part);
  const isNegated = part.startsWith("[^");
  const inside = part.slice(isNegated ? 2 : 1, -1);
  // A range that starts or ends at an escape.
  if (/\\.-.|.-\\/.test(inside)) return undefined;
  const members = (inside.match(MEMBER) ?? []).map(memberTest);
  return members.every((test) => test !== undefined)
    ? (character) => members.some((test) => test(character)) !== isNegated
    : undefined;
}

/** A character, an escape or a range. */
function memberTest(member: string): CharacterTest | undefined {
  const [first, last] = [member.charAt(0), member.slice(-1)];
  if (first !== "\\") return (character) => first <= character && character <= last;
  const escape = ESCAPES.get(last);
  if (escape) return (character) => escape.test(character);
  return /[a-z\d]/i.test(last) ? undefined : (character) => character === last;
}
