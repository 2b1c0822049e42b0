import fs from "node:fs";
import os from "node:os";
import path from "node:path";

/** Calls `use` with a temporary folder that holds these files. A file that is no string is written as JSON. */
export function onDisk(files, use) {
  const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "hashcode-test-")));
  try {
    write(root, files);
    return use(root);
  } finally {
    fs.rmSync(root, { recursive: true });
  }
}

export function write(root, files) {
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
    const isData = typeof content === "object" && !Buffer.isBuffer(content);
    fs.writeFileSync(path.join(root, name), isData ? JSON.stringify(content) : content);
  }
}

/** Options of `lint` for a project that depends on these versions. */
export const using = (dependencies) => ({ files: { "package.json": { dependencies } } });
export const EFFECT_3 = using({ effect: "^3.19.0" });
