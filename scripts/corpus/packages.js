import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, realpathSync } from "node:fs";
import { renameSync, rmSync } from "node:fs";
import path from "node:path";

export const ROOT = path.resolve(import.meta.dirname, "../..");

export function readJson(name) {
  return JSON.parse(readFileSync(path.join(ROOT, "corpus", name), "utf8"));
}

/** The ignored folder that holds the packages. Its real path, so that a file has one name. */
export function store() {
  const folder = path.join(ROOT, ".corpus");
  if (!existsSync(folder)) mkdirSync(folder);
  return realpathSync(folder);
}

function npm(cwd, ...args) {
  return execFileSync("npm", [...args, "--loglevel=error", "--ignore-scripts"], { cwd, encoding: "utf8" }).trim();
}

/** Makes a folder once. `fill` builds it in a scratch folder and says where, so it is never left half made. */
function makeOnce(folder, fill) {
  if (existsSync(folder)) return;
  const scratch = mkdtempSync(path.join(store(), "download-"));
  try {
    renameSync(fill(scratch), folder);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

function download(spec, scratch) {
  const tarball = npm(scratch, "pack", spec);
  execFileSync("tar", ["xzf", tarball, "--strip-components=1"], { cwd: scratch });
  rmSync(path.join(scratch, tarball));
  return scratch;
}

function install(specs, scratch) {
  npm(scratch, "install", "--prefix", scratch, "--legacy-peer-deps", "--no-audit", "--no-fund", ...specs);
  return path.join(scratch, "node_modules");
}

function globToRegExp(glob) {
  const pattern = glob.replace(/\*\*\/|\*|\./g, (token) => ({ "**/": "(?:.*/)?", "*": "[^/]*", ".": "\\." })[token]);
  return new RegExp(`^${pattern}$`);
}

function filesIn(folder, prefix = "") {
  return readdirSync(path.join(folder, prefix), { withFileTypes: true }).flatMap((entry) => {
    if (entry.name === "node_modules") return [];
    return entry.isDirectory() ? filesIn(folder, `${prefix}${entry.name}/`) : [prefix + entry.name];
  });
}

/** Each package of a list, with its folder and the relative paths of the files to lint. */
export function loadPackages(list = readJson("packages.json")) {
  const dependencies = readJson("dependencies.json");
  return list.map(({ package: name, version, sourceGlobs }) => {
    const spec = `${name}@${version}`;
    const folder = path.join(store(), spec.replace("/", "+"));
    makeOnce(folder, (scratch) => download(spec, scratch));
    if (dependencies[name])
      makeOnce(path.join(folder, "node_modules"), (scratch) => install(dependencies[name], scratch));
    const patterns = sourceGlobs.map(globToRegExp);
    const files = filesIn(folder).filter((file) => patterns.some((glob) => glob.test(file)) && !file.endsWith(".d.ts"));
    return { name, version, spec, folder, files: files.sort() };
  });
}

/** The entries with these names, else those named in CORPUS_PACKAGES, else all. */
export function selectPackages(list, given) {
  const names = given.length > 0 ? given : (process.env.CORPUS_PACKAGES?.match(/[^\s,]+/g) ?? []);
  const unknown = names.filter((name) => !list.some((entry) => entry.package === name));
  if (unknown.length > 0) throw new Error(`Not in the corpus: ${unknown.join(", ")}`);
  return list.filter((entry) => names.length === 0 || names.includes(entry.package));
}

export function readSource({ folder }, file) {
  return readFileSync(path.join(folder, file), "utf8");
}
