import { describe, expect, test } from "vitest";
import { createProject } from "./support/project.ts";
import { FIXABLE, FIXABLE_JS, JS_CONFIG, TS_CONFIG } from "./support/samples.ts";

const SOURCES = { "src/point.js": FIXABLE_JS, "src/point.ts": FIXABLE };
const XOR = ["no-commutative-hash"];

const CJS_CONFIG = `const hashcode = require("eslint-plugin-hashcode");
const tseslint = require("typescript-eslint");

module.exports = [{ files: ["**/*.ts"], languageOptions: { parser: tseslint.parser } }, hashcode.configs.recommended];
`;

const DEFINE_CONFIG = `import { defineConfig } from "eslint/config";
import hashcode from "eslint-plugin-hashcode";

export const preset = defineConfig(hashcode.configs.recommended);
export const byName = defineConfig({ plugins: { hashcode }, extends: ["hashcode/recommended"] });
export const byObject = defineConfig({ extends: [hashcode.configs.strict] });
`;

describe("flat config", () => {
  test.each([
    ["eslint8", "eslint.config.js"],
    ["eslint8", "eslint.config.cjs"],
    ["eslint9", "eslint.config.js"],
    ["eslint9", "eslint.config.cjs"],
    ["eslint9", "eslint.config.ts"],
    ["eslint10", "eslint.config.js"],
    ["eslint10", "eslint.config.cjs"],
    ["eslint10", "eslint.config.ts"],
  ])("%s reports through %s", async (version, config) => {
    const project = createProject(version, { ...SOURCES, [config]: config.endsWith(".cjs") ? CJS_CONFIG : TS_CONFIG });
    expect(await project.eslint(["src"])).toMatchObject({
      status: 1,
      stderr: "",
      rules: { "src/point.js": XOR, "src/point.ts": XOR },
    });
  });

  test.each(["eslint8", "eslint9", "eslint10"])("%s fixes JavaScript with the default parser", async (version) => {
    const project = createProject(version, { "eslint.config.js": JS_CONFIG, "src/point.js": FIXABLE_JS });
    expect((await project.eslint(["--fix", "src"])).status).toBe(0);
    const { Point } = await import(`data:text/javascript,${encodeURIComponent(project.read("src/point.js"))}`);
    expect(new Point(1, 2).hashCode()).toBe(new Point(1, 2).hashCode());
    expect(new Point(1, 2).hashCode()).not.toBe(new Point(2, 1).hashCode());
  });
});

describe.each(["eslint8", "eslint9"])("eslintrc on %s", (version) => {
  test.each([
    ["recommended-legacy", XOR],
    ["strict-legacy", [...XOR, "require-equals-with-hash"]],
  ])("extends %s", async (preset, rules) => {
    const project = createProject(version, {
      ".eslintrc.json": { root: true, parser: "@typescript-eslint/parser", extends: [`plugin:hashcode/${preset}`] },
      "point.ts": `${FIXABLE}export class Id { constructor(readonly n: number) {} hashCode() { return this.n | 0; } }`,
    });
    expect((await project.eslint(["point.ts"], { ESLINT_USE_FLAT_CONFIG: "false" })).rules).toEqual({
      "point.ts": rules,
    });
  });
});

describe.each(["eslint9", "eslint10"])("defineConfig on %s", (version) => {
  test("type-checks with no cast, and rejects a preset that does not exist", async () => {
    const project = createProject(version, {
      "tsconfig.json": {
        compilerOptions: { strict: true, module: "nodenext", noEmit: true, skipLibCheck: true, types: [] },
      },
      "config.ts": DEFINE_CONFIG,
      "config.cts": DEFINE_CONFIG,
      "typo.ts": DEFINE_CONFIG.replace("configs.strict", "configs.strictest"),
    });
    const { stdout } = await project.run("tsc", []);
    expect(stdout.trim().split("\n")).toEqual([expect.stringMatching(/^typo\.ts.*'strictest' does not exist/)]);
  });

  test("extends a preset by name", async () => {
    const project = createProject(version, {
      ...SOURCES,
      "eslint.config.js": `${DEFINE_CONFIG}export default byName;`,
    });
    expect((await project.eslint(["src"])).rules).toEqual({ "src/point.js": XOR });
  });
});
