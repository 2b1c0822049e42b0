import { execFileSync } from "node:child_process";
import { createRequire } from "node:module";
import path from "node:path";
import typescriptParser from "@typescript-eslint/parser";
import { Linter } from "eslint";
import fc from "fast-check";
import hashcode from "../dist/index.js";
import { loadPackages, readSource, store } from "./corpus/packages.js";

// Lints damaged copies of the corpus's files that hash or compare. No rule may throw or hang, and a fix must parse.

const RUNS = Number(process.argv[2] ?? 3000);
const MAX_SIZE = 20_000;
const MAX_SECONDS = 5;

// Babel's parser needs ESLint 9, so the other parsers are installed apart.
const HOSTS = path.join(store(), "parsers");
const PACKAGES = `eslint@9.39.5 @babel/core@7.29.21 @babel/eslint-parser@7.29.20 vue-eslint-parser@10.5.1 svelte@5.61.1
  svelte-eslint-parser@1.13.0 astro-eslint-parser@1.4.0 typescript@6.0.3`.split(/\s+/);
execFileSync("npm", ["install", "--prefix", HOSTS, "--ignore-scripts", "--no-audit", "--silent", ...PACKAGES]);
const require = createRequire(path.join(HOSTS, "index.js"));

const babel = (plugins) => ({
  Linter: require("eslint").Linter,
  languageOptions: {
    parser: require("@babel/eslint-parser"),
    parserOptions: { requireConfigFile: false, babelOptions: { parserOpts: { plugins } } },
  },
});
const component = (extension, wrap) => ({
  Linter: require("eslint").Linter,
  languageOptions: { parser: require(`${extension}-eslint-parser`), parserOptions: { parser: typescriptParser } },
  suffix: `.${extension}`,
  wrap,
});
const inScript = (code) => `<script lang="ts">\n${code}\n</script>\n`;
const COMMON = {
  "typescript-eslint": { Linter, languageOptions: { parser: typescriptParser } },
  vue: component("vue", inScript),
  svelte: component("svelte", inScript),
  astro: component("astro", (code) => `---\n${code}\n---\n`),
};
const PARSERS = {
  ts: { ...COMMON, babel: babel(["typescript", "decorators-legacy"]) },
  js: { ...COMMON, espree: { Linter, languageOptions: {} }, babel: babel(["flow"]) },
};

const TOKEN = /\bthis\b|[A-Za-z_$][\w$]*|\d+|[-+*/%^&|<>=!?]+/g;
const REPLACEMENTS =
  "this other undefined null 0 1e400 '' [] ({}) hashCode equals this.hashCode() arguments (()=>this) /a*/ 1n".split(
    " ",
  );
const OPERATORS = "+ - * ^ & | % << >>> === !== < && || ?? ** in instanceof".split(" ");

/** Each takes the text, a position near a hash or an equality, and a number to choose by. */
const MUTATIONS = {
  token(text, at, choice) {
    const [found] = text.slice(at).matchAll(TOKEN);
    const pool = /^[\w$]/.test(found?.[0] ?? "") ? REPLACEMENTS : OPERATORS;
    return found
      ? text.slice(0, at + found.index) + pool[choice % pool.length] + text.slice(at + found.index + found[0].length)
      : text;
  },
  dropLine: (text, at) => text.slice(0, text.lastIndexOf("\n", at)) + text.slice(text.indexOf("\n", at)),
  repeatLine: (text, at) => text.slice(0, text.indexOf("\n", at)) + text.slice(text.lastIndexOf("\n", at)),
  /** As while typing: the rest is gone, and the editor has closed the braces. */
  truncate(text, at) {
    const kept = text.slice(0, text.indexOf("\n", at));
    return `${kept}\n${"}".repeat(Math.max(0, kept.split("{").length - kept.split("}").length))}`;
  },
};

const samples = loadPackages().flatMap((source) =>
  source.files.flatMap((file) => {
    const text = readSource(source, file);
    const spots = Array.from(
      text.matchAll(/^\s*(?:\w+ )*\[?(?:hash\w*|equals|compareTo|(?:Hash|Equal)\.symbol\])\(/gm),
      ({ index }) => index,
    );
    return spots.length > 0 && text.length <= MAX_SIZE ? [{ folder: source.folder, file, text, spots }] : [];
  }),
);

const damage = fc.tuple(
  fc.constantFrom(...Object.keys(MUTATIONS), "token", "token"),
  fc.nat(999),
  fc.nat(300),
  fc.nat(999),
);
const cases = fc.sample(
  fc.tuple(fc.noBias(fc.nat(samples.length - 1)), fc.array(damage, { minLength: 1, maxLength: 3 })),
  { numRuns: RUNS, seed: 1 },
);
const parsed = {};

for (const [run, [index, damages]] of cases.entries()) {
  const { folder, file, text, spots } = samples[index];
  const code = damages.reduce(
    (current, [kind, spot, offset, choice]) => MUTATIONS[kind](current, spots[spot % spots.length] + offset, choice),
    text,
  );
  const parsers = Object.entries(PARSERS[file.endsWith(".ts") ? "ts" : "js"]);
  const [parserName, host] = parsers[run % parsers.length];
  const { languageOptions, suffix = "", wrap = String } = host;
  const config = [
    hashcode.configs.strict,
    { files: ["**/*.{js,mjs,cjs,ts,vue,svelte,astro}"], languageOptions, linterOptions: { noInlineConfig: true } },
  ];
  const start = performance.now();
  try {
    const { messages, fixed } = new host.Linter({ cwd: folder }).verifyAndFix(
      wrap(code),
      config,
      path.join(folder, file + suffix),
    );
    const fatal = messages.find((message) => message.fatal);
    if (fatal && fixed) throw new Error(`The fix does not parse: ${fatal.message}`);
    if (performance.now() - start > MAX_SECONDS * 1000) throw new Error(`It takes more than ${MAX_SECONDS} s.`);
    if (!fatal) parsed[parserName] = (parsed[parserName] ?? 0) + 1;
  } catch (error) {
    console.error(`Run ${run}, ${path.basename(folder)}/${file} under ${parserName}:`, error);
    process.exitCode = 1;
  }
}
console.log(`${RUNS} damaged copies of ${samples.length} files. Parsed and linted:`, parsed);
