import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { startEditor } from "./support/language-server.ts";
import { exec, initRepository } from "./support/process.ts";
import { createProject, inRoot } from "./support/project.ts";
import { TS_CONFIG } from "./support/samples.ts";

const hashEndingIn = (result) => `export function hashText(text: string): number {
  let h = 0;
  for (let i = 0; i < text.length; i++) h = (31 * h + text.charCodeAt(i)) | 0;
  return ${result};
}
`;
const [SIGNED, MASKED] = [hashEndingIn("h"), hashEndingIn("h & 0x7fffffff")];

/** Right or wrong by what the other file returns. */
const HOSTS = `import { hashText } from "./hash";
export const hostFor = (hosts: string[], key: string) => hosts[hashText(key) % hosts.length];
`;
const filesWith = (hash) => ({ "eslint.config.js": TS_CONFIG, "src/hash.ts": hash, "src/hosts.ts": HOSTS });

test("the language server sees another file's saved edit", async () => {
  const project = createProject("eslint10", filesWith(SIGNED));
  const editor = await startEditor(project);
  try {
    const document = editor.open("src/hosts.ts", HOSTS);
    expect(await document.diagnostics()).toMatchObject([{ code: "hashcode/no-negative-hash-index" }]);
    project.write("src/hash.ts", MASKED);
    expect(await document.diagnostics()).toEqual([]);
  } finally {
    await editor.stop();
  }
});

test("lint-staged judges a staged file by one that is not staged", async () => {
  const project = createProject("eslint10", {
    ...filesWith(SIGNED),
    "src/hosts.ts": "",
    ".gitignore": "node_modules\n",
    "package.json": { type: "module", "lint-staged": { "*.ts": "eslint --fix" } },
  });
  fs.symlinkSync(inRoot("eslint10/node_modules"), path.join(project.folder, "node_modules"));
  const git = await initRepository(project.folder);
  project.write("src/hosts.ts", HOSTS);
  await git("add", "src/hosts.ts");
  const { status, stderr } = await exec("npx", ["--no", "lint-staged"], { cwd: project.folder });
  expect([status, stderr]).toEqual([1, expect.stringContaining("no-negative-hash-index")]);
});

test.each([
  ["eslint8", []],
  ["eslint10", ["--concurrency", "2"]],
])("%s %j reads the other file", async (install, args) => {
  const rulesWith = async (hash) => (await createProject(install, filesWith(hash)).eslint([...args, "src"])).rules;
  expect(await rulesWith(SIGNED)).toEqual({ "src/hash.ts": [], "src/hosts.ts": ["no-negative-hash-index"] });
  expect(await rulesWith(MASKED)).toEqual({ "src/hash.ts": [], "src/hosts.ts": [] });
});

test("oxlint reads the other file", async () => {
  const config = { jsPlugins: ["eslint-plugin-hashcode"], rules: { "hashcode/no-negative-hash-index": "error" } };
  const statusWith = async (hash) =>
    (await createProject("oxlint", { ...filesWith(hash), ".oxlintrc.json": config }).run("oxlint", ["src"])).status;
  expect([await statusWith(SIGNED), await statusWith(MASKED)]).toEqual([1, 0]);
});
