import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import manifest from "../../../package.json" with { type: "json" };
import { initRepository, succeed } from "./process.ts";

const CHECKOUT = path.resolve(import.meta.dirname, "../../..");
const asDeveloped = (name) => `${name}@${manifest.devDependencies[name]}`;
const TYPESCRIPT = [asDeveloped("typescript"), asDeveloped("typescript-eslint")];

/** What each shared install holds beside the packed plugin. */
const INSTALLS = {
  eslint8: ["eslint@8.57.1", ...TYPESCRIPT],
  eslint9: ["eslint@9.39.5", "jiti@2.7.0", ...TYPESCRIPT],
  eslint10: [
    ...["eslint", "prettier", "effect", "immutable"].map(asDeveloped),
    ...TYPESCRIPT,
    "eslint-plugin-unicorn@65.0.1",
    "jiti@2.7.0",
    "lint-staged@16.4.0",
    "vue-eslint-parser@10.5.1",
  ],
  hosts: [
    "eslint@9.39.5",
    ...TYPESCRIPT,
    "@angular-eslint/template-parser@22.8.0",
    "@babel/core@7.29.21",
    "@babel/eslint-parser@7.29.20",
    "@babel/preset-flow@7.29.17",
    "@babel/preset-typescript@7.29.17",
    "@html-eslint/parser@0.69.0",
    "astro-eslint-parser@1.4.0",
    "svelte@5.61.1",
    "svelte-eslint-parser@1.13.0",
  ],
  // Without peers, so that neither ESLint nor TypeScript is there.
  oxlint: ["oxlint@1.98.0", "--legacy-peer-deps"],
};

export async function install(folder, args) {
  fs.mkdirSync(folder);
  fs.writeFileSync(path.join(folder, "package.json"), JSON.stringify({ private: true, type: "module" }));
  await succeed("npm", ["install", "--save-dev", "--no-audit", "--no-fund", ...args], {
    cwd: folder,
  });
}

/** A repository of the checkout's files as they are now, committed or not. */
async function copyCheckout(folder) {
  const listed = await succeed("git", ["ls-files", "-z", "--cached", "--others", "--exclude-standard"], {
    cwd: CHECKOUT,
  });
  const files = listed.split("\0").filter((file) => file !== "" && fs.existsSync(path.join(CHECKOUT, file)));
  for (const file of files) fs.cpSync(path.join(CHECKOUT, file), path.join(folder, file));
  await initRepository(folder);
}

async function prepare(root) {
  // Packing builds. In a copy, that leaves the checkout's dist/ alone and picks up nothing stale from it.
  const source = path.join(root, "source");
  await copyCheckout(source);
  fs.symlinkSync(path.join(CHECKOUT, "node_modules"), path.join(source, "node_modules"));
  await succeed("npm", ["pack", "--pack-destination", root], { cwd: source });
  const tarball = path.join(root, `${manifest.name}-${manifest.version}.tgz`);
  const results = await Promise.allSettled([
    ...Object.entries(INSTALLS).map(([name, args]) => install(path.join(root, name), [tarball, ...args])),
    // Apart from the rest, as an editor has it.
    install(path.join(root, "editor"), ["vscode-langservers-extracted@4.10.0", "--ignore-scripts"]),
  ]);
  const failure = results.find(({ status }) => status === "rejected");
  if (failure) throw failure.reason;
}

export default async function setup({ provide }) {
  const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "hashcode-e2e-")));
  const remove = () => fs.rmSync(root, { recursive: true, force: true });
  try {
    await prepare(root);
  } catch (error) {
    remove();
    throw error;
  }
  provide("root", root);
  return remove;
}
