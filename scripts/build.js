import { build } from "esbuild";

// One file loads several times faster than the source's many modules.
await build({
  entryPoints: ["src/index.ts"],
  outfile: "dist/index.js",
  bundle: true,
  packages: "external",
  // The same functions. typescript-eslint only adds their types, and would bring TypeScript into every install.
  alias: { "@typescript-eslint/utils/ast-utils": "@eslint-community/eslint-utils" },
  platform: "node",
  format: "esm",
  target: "node20",
  // Less text to scan on import. Names are kept, so that a stack trace can be read.
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 120,
});
