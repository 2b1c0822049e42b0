import { mkdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { loadPackages, readSource } from "./packages.js";

// Immutable 4.0.0-rc.12 has no labels, and is only fixed. Its Record hashes one field that changes and one that all
// records of a type share. npm holds just the bundle, so Record is cut out into a module again, as its authors have it.

export const OLD_IMMUTABLE = { package: "immutable", version: "4.0.0-rc.12", sourceGlobs: [] };

function cutOutRecord(bundle) {
  const start = bundle.indexOf("var Record = function Record");
  const end = bundle.indexOf("/**", bundle.indexOf("function setProp("));
  const record = bundle.slice(start, end);
  const rest = bundle.slice(0, start) + bundle.slice(end, bundle.indexOf("var Immutable = {"));
  const words = new Set(record.match(/[\w$]+/g));
  const names = rest.match(/(?<=^(?:var|function) )[\w$]+/gm).filter((name) => words.has(name));
  return {
    "src/core.js": `${rest}export { ${names.join(", ")} };\n`,
    "src/Record.js": `import { ${names.join(", ")} } from "./core.js";\n\n${record}export { Record };\n`,
  };
}

export function loadOldImmutable() {
  const [pkg] = loadPackages([OLD_IMMUTABLE]);
  const modules = cutOutRecord(readSource(pkg, "dist/immutable.es.js"));
  mkdirSync(path.join(pkg.folder, "src"), { recursive: true });
  for (const [file, text] of Object.entries(modules)) writeFileSync(path.join(pkg.folder, file), text);
  return { ...pkg, files: Object.keys(modules) };
}
