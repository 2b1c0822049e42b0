import fs from "node:fs";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import manifest from "../../package.json" with { type: "json" };
import { createProject, inRoot, pluginIn } from "./support/project.ts";
import { FIXABLE_JS, JS_CONFIG } from "./support/samples.ts";
import { install } from "./support/setup.ts";

function filesIn(folder) {
  return fs
    .readdirSync(folder, { recursive: true })
    .filter((name) => !name.startsWith("node_modules/") && fs.statSync(`${folder}/${name}`).isFile())
    .sort();
}

test("the tarball holds only the bundle, its types, the docs and the licence", () => {
  const files = filesIn(pluginIn("eslint10")).filter((name) => !/^docs\/.*\.md$/.test(name));
  expect(files).toEqual(["LICENSE", "README.md", "dist/index.d.ts", "dist/index.js", "package.json"]);
});

// npm installs every development dependency to run the build.
test("an install from a git URL builds the same package", { timeout: 600_000 }, async () => {
  const url = `git+${pathToFileURL(inRoot("source")).href}`;
  await install(inRoot("from-git"), [url, `eslint@${manifest.devDependencies.eslint}`]);
  const project = createProject("from-git", { "eslint.config.js": JS_CONFIG, "point.js": FIXABLE_JS });
  expect((await project.eslint(["point.js"])).rules).toEqual({ "point.js": ["no-commutative-hash"] });
  expect(filesIn(pluginIn("from-git"))).toEqual(filesIn(pluginIn("eslint10")));
});

test("a JavaScript project gets no TypeScript with it", async () => {
  await install(inRoot("plain"), [
    inRoot(`${manifest.name}-${manifest.version}.tgz`),
    `eslint@${manifest.devDependencies.eslint}`,
  ]);
  const project = createProject("plain", { "eslint.config.js": JS_CONFIG, "point.js": FIXABLE_JS });
  expect((await project.eslint(["point.js"])).rules).toEqual({ "point.js": ["no-commutative-hash"] });
  const installed = Object.keys(JSON.parse(fs.readFileSync(inRoot("plain/package-lock.json"), "utf8")).packages);
  expect(installed.filter((name) => name.endsWith("/typescript"))).toEqual([]);
});
