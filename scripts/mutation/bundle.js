import { readdirSync } from "node:fs";
import path from "node:path";
import { build } from "esbuild";

/** Tests that start other processes, read the docs, or take seconds each. */
const LEFT_OUT = /^(?:e2e|generated|demo|docs)/;

const REMEMBER = `const remember = (compute) => {
  const results = new Map();
  process.on("forget", () => results.clear());
  return (code, options) => {
    const key = code + JSON.stringify(options?.filePath);
    if (options?.projectService) return compute(code, options);
    if (!results.has(key)) results.set(key, compute(code, options));
    return results.get(key);
  };
};`;

/** Nearly every mutant gives the parser and the compiler the same text again, so their results are kept. */
const REPLACEMENTS = {
  "@typescript-eslint/parser": `import parser from "@typescript-eslint/parser";
    export default { meta: parser.meta, parseForESLint: remember(parser.parseForESLint) };`,
  typescript: `import ts from "typescript";
    export default Object.create(ts, { transpileModule: { value: remember(ts.transpileModule) } });`,
  "run.js": `import * as support from "./tests/support/run.js";
    export const run = support.run;
    export const typeErrors = remember(support.typeErrors);`,
};

const replacing = {
  name: "replacing",
  setup(builder) {
    builder.onResolve({ filter: /^vitest$/ }, () => ({ path: path.resolve("scripts/mutation/vitest.js") }));
    builder.onResolve({ filter: /^(?:@typescript-eslint\/parser|typescript)$|\/run\.js$/ }, (request) => {
      if (request.namespace === "replaced") return undefined;
      return { path: request.path.endsWith("run.js") ? "run.js" : request.path, namespace: "replaced" };
    });
    builder.onLoad({ filter: /./, namespace: "replaced" }, (request) => ({
      contents: REMEMBER + REPLACEMENTS[request.path],
      resolveDir: process.cwd(),
    }));
  },
};

/** Builds the tests and the instrumented source of the current folder into one module, and loads its tests. */
export async function loadTests() {
  const files = readdirSync("tests", { recursive: true }).filter(
    (file) => file.endsWith(".test.js") && !LEFT_OUT.test(file),
  );
  const imports = files.sort().map((file) => `import "./tests/${file}";`);
  const contents = `${imports.join("\n")}\nexport { tests } from "vitest";`;
  // Beside the helpers, which find files by their own place.
  const outfile = path.resolve(`tests/support/bundle-${process.pid}.js`);
  await build({
    stdin: { contents, resolveDir: process.cwd() },
    outfile,
    absWorkingDir: process.cwd(),
    bundle: true,
    packages: "external",
    platform: "node",
    format: "esm",
    plugins: [replacing],
  });
  return (await import(outfile)).tests;
}
