import { createRequire, isBuiltin } from "node:module";
import { buildSync } from "esbuild";

const require = createRequire(import.meta.url);

/** All that a sample needs is in the bundle. A module that is asked for by a computed name gets a stand-in. */
const requireBuiltin = (id) => (isBuiltin(id) ? require(id) : class {});

/** Compiles these modules of a package from their source, runs them, and gives their exports in the same order. */
export function loadModules(folder, files) {
  const requires = files.map((file) => `require(${JSON.stringify(`./${file}`)})`);
  const { outputFiles } = buildSync({
    stdin: { contents: `module.exports = [${requires.join(", ")}];`, resolveDir: folder },
    bundle: true,
    write: false,
    format: "cjs",
    platform: "node",
    supported: { "dynamic-import": false },
    logLevel: "silent",
    // A package's `sideEffects: false` is not always true of its source.
    ignoreAnnotations: true,
    tsconfigRaw: { compilerOptions: { useDefineForClassFields: false } },
  });
  const module = { exports: {} };
  new Function("module", "require", outputFiles[0].text)(module, requireBuiltin);
  return module.exports;
}
