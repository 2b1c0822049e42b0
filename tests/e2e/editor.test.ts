import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { startEditor } from "./support/language-server.ts";
import { createProject, pluginIn } from "./support/project.ts";
import { FIXABLE, TS_CONFIG, UNFIXABLE } from "./support/samples.ts";

const commandOf = (actions, name) => actions.find(({ command }) => command.command === `eslint.${name}`);
const pageOf = (version, rule) => path.join(pluginIn(version), "docs/rules", `${rule}.md`);

describe.each(["eslint8", "eslint9", "eslint10"])("the language server with %s", (version) => {
  let editor;

  beforeAll(async () => {
    editor = await startEditor(createProject(version, { "eslint.config.js": TS_CONFIG }));
  });
  afterAll(() => editor.stop());

  test("underlines the fault, and its quick fix clears the squiggle", async () => {
    const document = editor.open("point.ts", FIXABLE);
    const diagnostics = await document.diagnostics();
    const range = { start: { line: 11, character: 11 }, end: { line: 11, character: 26 } };
    expect(diagnostics).toMatchObject([{ code: "hashcode/no-commutative-hash", severity: 1, range }]);
    await document.pick(commandOf(await document.actions(diagnostics[0]), "applySingleFix"));
    expect(document.text).toContain("    h = (31 * h + hashNumber(this.y)) | 0;\n    return h & 0x7fffffff;\n");
    expect(await document.diagnostics()).toEqual([]);
  });

  test("offers a suggestion where there is no fix", async () => {
    const document = editor.open("bucket.ts", UNFIXABLE);
    const [diagnostic] = await document.diagnostics();
    const actions = await document.actions(diagnostic);
    expect(commandOf(actions, "applySingleFix")).toBeUndefined();
    await document.pick(commandOf(actions, "applySuggestion"));
    expect(document.text).toBe(UNFIXABLE.replace("key.hashCode()", "(key.hashCode() & 0x7fffffff)"));
    expect(await document.diagnostics()).toEqual([]);
  });

  test("follows unsaved edits", async () => {
    const document = editor.open("typed.ts", FIXABLE);
    const messages = async () => (await document.diagnostics()).map(({ message }) => message);
    expect(await messages()).toEqual([expect.stringContaining("`x` and `y`")]);
    document.type(FIXABLE.replace(/\by\b/g, "z"));
    expect(await messages()).toEqual([expect.stringContaining("`x` and `z`")]);
  });

  test("opens the rule's page in the installed package", async () => {
    const document = editor.open("linked.ts", FIXABLE);
    const [diagnostic] = await document.diagnostics();
    const { url } = await document.pick(commandOf(await document.actions(diagnostic), "openRuleDoc"));
    expect(fileURLToPath(url)).toBe(pageOf(version, "no-commutative-hash"));
    expect(diagnostic.codeDescription.href).toBe(url);
  });
});

test("every rule links to a page that the package ships", async () => {
  const { default: hashcode } = await import(path.join(pluginIn("eslint10"), "dist/index.js"));
  expect.hasAssertions();
  for (const [name, { meta }] of Object.entries(hashcode.rules)) {
    expect(fileURLToPath(meta.docs.url)).toBe(pageOf("eslint10", name));
    expect(fs.readFileSync(new URL(meta.docs.url), "utf8").split("\n")[0]).toContain(name);
  }
});
