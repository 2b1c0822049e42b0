import { defaultEqualer } from "@esfx/equatable";
import { expect, it } from "vitest";
import { verdict } from "../support/lint.ts";
import { run } from "../support/run.ts";

// The real equalers decide; the collection only has to pass one on.
const modules = { "@esfx/collections-hashset": { HashSet: class {} } };
const program = (args) => `import { Equaler } from "@esfx/equatable";
  import { HashSet } from "@esfx/collections-hashset";
  const byId = Equaler.create<{ id: number }>(${args});
  export const users = new HashSet(byId);
  console.log(byId.equals({ id: 1 }, { id: 1 }), byId.hash({ id: 1 }) === byId.hash({ id: 1 }));`;

it.each([
  ["(a, b) => a.id === b.id", "true false", ["require-hash-with-equals"]],
  ["(a, b) => a.id === b.id, (user) => user.id | 0", "true true", []],
  ["(a, b) => a === b", "false false", []],
])("`Equaler.create(%s)`", (args, printed, rules) => {
  expect([run(program(args), { modules }).printed, verdict(program(args))]).toEqual([[printed], rules]);
});

it("the default equaler takes an array by identity", () => {
  const code = `import { HashSet } from "@esfx/collections-hashset"; new HashSet([[1]]).has([1]);`;
  expect([defaultEqualer.equals([1], [1]), verdict(code)]).toEqual([false, ["no-identity-key"]]);
});
