import js from "@eslint/js";
import eslintPlugin from "eslint-plugin-eslint-plugin";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";
import tseslint from "typescript-eslint";
import layers from "./scripts/lint/layers.js";

export default defineConfig(
  globalIgnores(["dist", "coverage", ".corpus"]),
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ["**/*.ts"], extends: [tseslint.configs.recommended] },
  {
    files: ["src/**/*.ts"],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { local: { rules: { layers } } },
    rules: {
      "local/layers": "error",
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
      // Node types are compared as strings: importing their enum would load all of typescript-eslint at run time.
      "@typescript-eslint/no-unsafe-enum-comparison": "off",
      "@typescript-eslint/no-restricted-imports": [
        "error",
        {
          paths: ["@typescript-eslint/utils", "typescript", "eslint"].map((name) => ({ name, allowTypeImports: true })),
        },
      ],
    },
  },
  {
    files: ["src/rules/*.ts"],
    extends: [eslintPlugin.configs.recommended],
    // It cannot see suggestions that a shared function reports. ESLint itself rejects one from a rule without the flag.
    rules: { "eslint-plugin/require-meta-has-suggestions": "off" },
  },
);
