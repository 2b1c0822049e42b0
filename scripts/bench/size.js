import path from "node:path";
import { inFreshProcess } from "./measure.js";
import { SHAPES } from "./shapes.js";

const SIZES = [200, 2000];
const CAPS = { nodeOptions: ["--max-old-space-size=512"], timeout: 60_000 };

console.log("Rule time once warm, under a 512 MB heap and 60 s");
console.log("".padEnd(24) + SIZES.map((size) => String(size).padStart(18)).join(""));
for (const shape of Object.keys(SHAPES)) {
  const results = SIZES.map((size) =>
    inFreshProcess(path.join(import.meta.dirname, "size-worker.js"), [shape, size], CAPS),
  );
  if (!results.every(({ checksTheRest }) => checksTheRest))
    throw new Error(`${shape}: the rest of the file was not checked`);
  const cells = results.map(({ milliseconds }) => `${milliseconds.toFixed(0)} ms`.padStart(18));
  console.log(shape.padEnd(24) + cells.join(""));
}
