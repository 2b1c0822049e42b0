import { beforeAll, describe, expect, test } from "vitest";
import { createProject } from "./support/project.ts";
import { CLEAN, FIXABLE, TS_CONFIG, UNFIXABLE } from "./support/samples.ts";
import { SHAPES } from "../support/shapes.ts";

const withSettings = (hashcode) => TS_CONFIG.replace(/\];\n$/, `, { settings: ${JSON.stringify({ hashcode })} }];`);
const projectOf = (files) => createProject("eslint10", { "eslint.config.js": TS_CONFIG, ...files });

describe("exit codes", () => {
  test.each([
    [0, "clean code", CLEAN, []],
    [1, "a fault", FIXABLE, []],
    [0, "a fault that --fix mends", FIXABLE, ["--fix"]],
    [1, "a fault that --fix leaves", UNFIXABLE, ["--fix"]],
  ])("%i for %s", async (status, _, code, flags) => {
    expect(await projectOf({ "a.ts": code }).eslint([...flags, "a.ts"])).toMatchObject({ status, stderr: "" });
  });

  test("2 for a wrong setting, which is named", async () => {
    const project = projectOf({ "eslint.config.js": withSettings({ autoFix: false }), "a.ts": CLEAN });
    const { status, stderr } = await project.run("eslint", ["a.ts"]);
    expect(status).toBe(2);
    expect(stderr).toContain('settings.hashcode has an unknown key "autoFix"');
  });
});

describe("a run over many files", () => {
  const files = Object.fromEntries(Object.entries(SHAPES).map(([name, code]) => [`src/${name}`, code]));
  let plain;

  beforeAll(async () => {
    plain = await projectOf(files).eslint(["src"]);
    expect(Object.keys(files).filter((name) => plain.rules[name].length === 0)).toEqual([]);
  });

  test("reports the same with --concurrency", async () => {
    const { status, messages } = await projectOf(files).eslint(["--concurrency", "2", "src"]);
    expect({ status, messages }).toEqual({ status: 1, messages: plain.messages });
  });

  test("reports the same with --cache, cold and warm, and sees an edit", async () => {
    const project = projectOf(files);
    const args = ["--cache", "--cache-strategy", "content", "src"];
    expect(await project.eslint(args)).toEqual(plain);
    expect(project.read(".eslintcache")).toContain("hashcode/no-commutative-hash");
    expect(await project.eslint(args)).toEqual(plain);
    project.write("src/method.ts", CLEAN);
    expect((await project.eslint(args)).messages).toEqual({ ...plain.messages, "src/method.ts": [] });
  });
});

test("a change of settings invalidates the cache", async () => {
  const project = projectOf({ "a.ts": FIXABLE });
  const report = async () => (await project.eslint(["--cache", "a.ts"])).messages["a.ts"][0];
  expect(await report()).toHaveProperty("fix");
  project.write("eslint.config.js", withSettings({ autofix: false }));
  expect(await report()).not.toHaveProperty("fix");
});

describe("bulk suppressions", () => {
  const suppressionsOf = (project) => JSON.parse(project.read("eslint-suppressions.json"));

  async function adopt(version) {
    const project = createProject(version, { "eslint.config.js": TS_CONFIG, "src/old.ts": FIXABLE });
    expect((await project.eslint(["--suppress-all", "src"])).status).toBe(0);
    return project;
  }

  test("pass old faults, fail new ones and are pruned once mended", async () => {
    const project = await adopt("eslint10");
    expect(suppressionsOf(project)).toEqual({ "src/old.ts": { "hashcode/no-commutative-hash": { count: 1 } } });

    project.write("src/new.ts", FIXABLE);
    const { status, rules } = await project.eslint(["src"]);
    expect({ status, rules }).toEqual({
      status: 1,
      rules: { "src/old.ts": [], "src/new.ts": ["no-commutative-hash"] },
    });

    project.write("src/old.ts", CLEAN);
    expect((await project.eslint(["src/old.ts"])).status).toBe(2);
    expect((await project.eslint(["--prune-suppressions", "src/old.ts"])).status).toBe(0);
    expect(suppressionsOf(project)).toEqual({});
  });

  // The docs warn of this, since a fix changes hash values.
  test.each([
    ["eslint9", "rewrites", true],
    ["eslint10", "spares", false],
  ])("--fix on %s %s a suppressed fault", async (version, _, rewrites) => {
    const project = await adopt(version);
    await project.eslint(["--fix", "src"]);
    expect(project.read("src/old.ts") !== FIXABLE).toBe(rewrites);
  });
});
