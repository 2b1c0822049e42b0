import { describe } from "vitest";
import { JS, keyClass } from "../support/classes.ts";
import { fixes, offersNothing, suggests, testRepairs } from "../support/repairs.ts";

const CASELESS = { ...JS, values: `[[["a"], ["A"]], [["b"]]]` };
const LOWER = "(s) => s.toLowerCase()";
const SAME_BY = "const sameBy = (f, a, b) => f(a) === f(b);";
const EITHER_ORDER = "(this.x === o.x && this.y === o.y) || (this.x === o.y && this.y === o.x)";
const classOf = (equals) =>
  `class Key {\n  constructor(x, y) { this.x = x; this.y = y; }\n  equals(o) { return ${equals}; }\n}\n`;
const untyped = (before, equals) => `${before}\nexport ${classOf(equals)}`;

describe("a name that new code repeats means the same there", () => {
  testRepairs({
    "a helper's parameter is not repeated": fixes(
      untyped(`const fold = ${LOWER};\n${SAME_BY}`, "sameBy(fold, this.x, o.x)"),
      CASELESS,
    ),
    "nor one that is bound to an import": offersNothing(
      untyped(`import { fold } from "./fold.js";\n${SAME_BY}`, "sameBy(fold, this.x, o.x)"),
      JS,
    ),
    "nor a function that is hidden around the class": fixes(
      `const fold = ${LOWER};\nconst same = (a, b) => fold(a) === fold(b);\nexport const Key = ((fold) => ${classOf("same(this.x, o.x)")})();\n`,
      CASELESS,
    ),
    "a function around the class is": fixes(
      `export const Key = (() => {\nconst fold = ${LOWER};\nreturn ${classOf("fold(this.x) === fold(o.x)")}})();\n`,
      CASELESS,
    ),
    "a tag that is local to the old hash is not": fixes(
      keyClass(`const tag = hash("Key"); return tag ^ this.x ^ this.y;`, {
        before: `import { hash } from "immutable";`,
      }),
      { values: "[[[1, 2]], [[2, 1]]]" },
    ),
  });
});

describe("the chain's variables hide nothing", () => {
  const sameMap = "this.x.size === o.x.size && [...this.x].every(([k, v]) => o.x.has(k) && is(o.x.get(k), v))";

  testRepairs({
    "a function named h": fixes(untyped(`const h = ${LOWER};`, "h(this.x) === h(o.x)"), CASELESS),
    "a global named h": fixes(untyped("", "this.x * h.SCALE === o.x * h.SCALE && this.y === o.y"), JS),
    "an import named h": suggests(untyped(`import { hash as h, is } from "immutable";`, "is(this.x, o.x)"), {
      ...JS,
      values: "[[[1]], [[2]]]",
    }),
    "a function named item": fixes(
      untyped(
        `const item = ${LOWER};`,
        "this.x.length === o.x.length && this.x.every((v, i) => item(v) === item(o.x[i]))",
      ),
      { ...JS, values: `[[[["a"]], [["A"]]], [[["b"]]]]` },
    ),
    "an import named value": suggests(untyped(`import { hash as value, is } from "immutable";`, sameMap), {
      ...JS,
      values: "[[[new Map([[1, 2]])]], [[new Map([[2, 1]])]]]",
    }),
    "a hash function named h": fixes(untyped("", "this.x === o.x"), {
      ...JS,
      settings: { hashFunction: { name: "h", from: "./h.js" } },
    }),
  });
});

describe("built-ins that the file hides", () => {
  const sameSet = "this.x.size === o.x.size && [...this.x].every((v) => o.x.has(v))";
  const SETS = { values: "[[[new Set([1, 2.5])], [new Set([2.5, 1])]], [[new Set([1])]]]" };
  const hiding = (from, names, fields, equals) =>
    keyClass(undefined, {
      before: `import { ${names} } from "${from}";\nexport const used = [${names}];`,
      fields,
      equals,
    });

  testRepairs({
    "Effect's Array, Number and String": fixes(
      hiding("effect", "Array, Number, String", "x: ReadonlySet<number>", sameSet),
      SETS,
    ),
    "the Set of Immutable.js": fixes(hiding("immutable", "Set", "x: ReadonlySet<number>", sameSet), SETS),
    "a Math of its own": fixes(untyped("const Math = {};", EITHER_ORDER), {
      ...JS,
      values: "[[[1, 2], [2, 1]], [[1, 3]]]",
    }),
  });
});
