import fs from "node:fs";
import path from "node:path";
import { Linter } from "eslint";
import { configFor } from "../corpus/lint.js";
import { median } from "./measure.js";

const [cwd, mode] = process.argv.slice(2);
const file = path.join(cwd, "cell.ts");
const config = [...configFor(), { settings: { hashcode: { project: mode === "whole" } } }];
const linter = new Linter({ cwd });

const [first, ...later] = Array.from({ length: 12 }, () => {
  const start = performance.now();
  const messages = linter.verify(fs.readFileSync(file, "utf8"), config, file);
  if (messages.some(({ message }) => /line \d+ of /.test(message)) !== (mode === "whole"))
    throw new Error("The write in another file must be seen only with the project.");
  return performance.now() - start;
});
console.log(JSON.stringify({ first, later: median(later) }));
