import path from "node:path";
import { memo } from "../memo.js";
import { ancestorsOf, attempt, type Contents, read, statOf } from "./disk.js";

// package.json and tsconfig.json.

/** Both may have comments and trailing commas, which are taken out first. */
const jsonOf = memo(({ text }: Contents): unknown => {
  const keepStrings = (_: string, string = ""): string => string;
  const plain = text
    .replace(/("(?:[^"\\\n]|\\.)*")|\/\/.*|\/\*[^]*?(?:\*\/|$)/g, keepStrings)
    .replace(/("(?:[^"\\\n]|\\.)*")|,(?=\s*[}\]])/g, keepStrings);
  return attempt((): unknown => JSON.parse(plain));
});

/** The value under these keys in a JSON file. */
function setting(name: string, ...keys: string[]): unknown {
  const contents = read(name);
  return keys.reduce(
    (value: unknown, key): unknown => (typeof value === "object" && value ? Reflect.get(value, key) : undefined),
    contents && jsonOf(contents),
  );
}

function firstIn<Found>(folder: string, find: (folder: string) => Found | undefined): Found | undefined {
  for (const ancestor of ancestorsOf(folder)) {
    const found = find(ancestor);
    if (found !== undefined) return found;
  }
  return undefined;
}

const DEPENDENCY_LISTS = ["dependencies", "devDependencies", "peerDependencies", "optionalDependencies"];

/** The major version of a package: as installed, else as the nearest package.json asks, if that allows only one. */
export function majorVersion(folder: string, name: string): number | undefined {
  const installed = (at: string): unknown =>
    setting(path.join(at, "package.json"), "name") === name
      ? setting(path.join(at, "package.json"), "version")
      : setting(path.join(at, "node_modules", name, "package.json"), "version");
  const asked = (at: string): unknown =>
    DEPENDENCY_LISTS.map((list) => setting(path.join(at, "package.json"), list, name)).find(Boolean);
  const range = firstIn(folder, installed) ?? firstIn(folder, asked);
  if (typeof range !== "string") return undefined;
  const majors = new Set(range.split("||").map((part) => /^\s*(?:npm:.+@)?[\^~=v]?(\d+)\S*\s*$/.exec(part)?.[1]));
  const [only] = majors;
  return majors.size === 1 && only !== undefined ? Number(only) : undefined;
}

/** The root of the workspace that a folder is in, or else that folder. */
export function workspaceOf(folder: string): string {
  const isRoot = (at: string): boolean =>
    setting(path.join(at, "package.json"), "workspaces") !== undefined ||
    statOf(path.join(at, "pnpm-workspace.yaml")) !== undefined;
  return ancestorsOf(folder).find(isRoot) ?? folder;
}

/** A compiler option of the nearest tsconfig.json or jsconfig.json, or of a file that it extends. */
export function compilerOption(folder: string, option: string): unknown {
  const nearest = firstIn(folder, (at) =>
    ["tsconfig.json", "jsconfig.json"].map((name) => path.join(at, name)).find(statOf),
  );
  const configs = new Set(nearest === undefined ? [] : [nearest]);
  for (const config of configs) {
    const value = setting(config, "compilerOptions", option);
    if (value !== undefined) return value;
    for (const base of [setting(config, "extends")].flat().reverse()) {
      const found = typeof base === "string" ? extendedConfig(path.dirname(config), base) : undefined;
      if (found !== undefined) configs.add(found);
    }
  }
  return nearest && null;
}

function extendedConfig(folder: string, specifier: string): string | undefined {
  const fileAt = (stem: string): string | undefined =>
    [stem, `${stem}.json`, path.join(stem, "tsconfig.json")].find((name) => statOf(name)?.isFile());
  return specifier.startsWith(".")
    ? fileAt(path.resolve(folder, specifier))
    : firstIn(folder, (at) => fileAt(path.join(at, "node_modules", specifier)));
}

/** The folder right below a file's package, such as `src`. */
export function sourceFolderOf(root: string, name: string): string {
  const folders = ancestorsOf(path.dirname(name));
  const isPackage = (at: string): boolean =>
    at === root || ["package.json", "tsconfig.json"].some((manifest) => statOf(path.join(at, manifest)));
  return folders[Math.max(0, folders.findIndex(isPackage) - 1)] ?? root;
}
