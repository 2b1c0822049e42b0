import { expect, it } from "vitest";
import { verdict } from "../support/lint.ts";
import { run } from "../support/run.ts";

it.each([
  ["map", "HashMap", "HashMap.empty().set(KEY, 1).hasKey(OTHER)"],
  ["set", "HashSet", "HashSet.empty().add(KEY).has(OTHER)"],
])("the subpath /%s takes text as it is, and an array by its contents", (subpath, name, use) => {
  const keyed = (key, other) => `import { ${name} } from "@rimbu/hashed/${subpath}";
    const pair = (a: number, b: number) => \`\${a}\${b}\`;
    export const found = ${use.replace("KEY", key).replace("OTHER", other)};`;
  const programs = [keyed("pair(1, 12)", "pair(11, 2)"), keyed("[1]", "[1]")];
  expect(programs.map((code) => run(code).exports.found)).toEqual([true, true]);
  expect(programs.map((code) => verdict(code))).toEqual([["no-ambiguous-string-key"], []]);
});
