/** How the class reads a field of `this` or of the other value. */
export function access({ storage }, owner, { name }) {
  return `${owner}.${storage === "hidden" ? "#" : ""}${name}`;
}

function comparison(program, field, partner = field) {
  const [a, b] = [access(program, "this", field), access(program, "other", partner)];
  const { equal, takesMissing } = field.comparison;
  const test = equal(a, b, program.isEffect);
  if (field.absence === "none" || takesMissing) return test;
  return `(${a} == null || ${b} == null ? ${a} ${field.absence === "both" ? "==" : "==="} ${b} : ${test})`;
}

/** What must hold of equal values, each as a `test`, and where it has them as `statements` and as an `order`. */
function conditions(program) {
  const compared = program.fields.filter(({ isCompared }) => isCompared);
  const single = (field) => {
    const sides = [access(program, "this", field), access(program, "other", field), program.isEffect];
    const { statements, order } = field.absence === "none" ? field.comparison : {};
    return { test: comparison(program, field), statements: statements?.(...sides), order: order?.(...sides) };
  };
  const [first, second, ...rest] = compared;
  if (program.relation === "all" || !second) return compared.map(single);
  const same = (field, partner) => comparison(program, field, partner);
  const test =
    program.relation === "eitherOf"
      ? `((${same(first)}) || (${same(second)}))`
      : `((${same(first)} && ${same(second)}) || (${same(first, second)} && ${same(second, first)}))`;
  return [{ test }, ...rest.map(single)];
}

const GUARD = "if (!(other instanceof Key)) return false;";

const FORMS = {
  conjunction: (all) => [`return other instanceof Key && ${all.map(({ test }) => test).join(" && ")};`],
  earlyReturns: (all) => [
    "if (this === other) return true;",
    GUARD,
    ...all.flatMap(({ test, statements }) => statements ?? `if (${negate(test)}) return false;`),
    "return true;",
  ],
  negated: (all) => [GUARD, `const differs = ${all.map(({ test }) => negate(test)).join(" || ")};`, "return !differs;"],
  compareTo: () => ["return other instanceof Key && this.compareTo(other) === 0;"],
};

function negate(test) {
  return /^[\w.#]+ === [\w.#]+$/.test(test) ? test.replace("===", "!==") : `!(${test})`;
}

export function member(head, body) {
  return [`${head} {`, ...body.map((line) => `  ${line}`), "}"];
}

/** The lines of equals and of the members that it needs. */
export function writeEquals(program) {
  const all = conditions(program);
  const name = program.isEffect ? "[Equal.symbol]" : "equals";
  const equals = member(`${name}(other«: unknown»)«: boolean»`, FORMS[program.equalsForm](all));
  if (program.equalsForm !== "compareTo") return equals;
  const orders = all.map(({ test, order }) => order ?? `(${test} ? 0 : 1)`);
  return [...equals, ...member("compareTo(other«: Key»)«: number»", [`return ${orders.join(" || ")};`])];
}
