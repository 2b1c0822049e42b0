import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import path from "node:path";

export const ROOT = path.resolve(import.meta.dirname, "../..");
const STORE = path.join(ROOT, ".corpus");

export function readJson(name) {
  return JSON.parse(readFileSync(path.join(ROOT, "corpus", name), "utf8"));
}

/** Downloads a package into the ignored store, once, and returns its folder. */
function fetchPackage(spec) {
  const folder = path.join(STORE, spec.replace("/", "+"));
  if (existsSync(folder)) return folder;
  mkdirSync(STORE, { recursive: true });
  const scratch = mkdtempSync(path.join(STORE, "download-"));
  const tarball = execFileSync("npm", ["pack", spec, "--silent", "--ignore-scripts"], {
    cwd: scratch,
    encoding: "utf8",
  }).trim();
  execFileSync("tar", ["xzf", tarball, "--strip-components=1"], { cwd: scratch });
  rmSync(path.join(scratch, tarball));
  renameSync(scratch, folder);
  return folder;
}

function globToRegExp(glob) {
  const pattern = glob.replace(/\*\*\/|\*|\./g, (token) => ({ "**/": "(?:.*/)?", "*": "[^/]*", ".": "\\." })[token]);
  return new RegExp(`^${pattern}$`);
}

/** Each package of a list, with its folder and the relative paths of the files to lint. */
export function loadPackages(list = readJson("packages.json")) {
  return list.map(({ package: name, version, sourceGlobs }) => {
    const folder = fetchPackage(`${name}@${version}`);
    const patterns = sourceGlobs.map(globToRegExp);
    const files = readdirSync(folder, { recursive: true })
      .map((file) => file.replaceAll(path.sep, "/"))
      .filter((file) => patterns.some((pattern) => pattern.test(file)) && !file.endsWith(".d.ts"));
    return { name, version, folder, files: files.sort() };
  });
}
