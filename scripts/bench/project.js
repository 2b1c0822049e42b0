import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { inFreshProcess, median } from "./measure.js";

// What looking at the rest of a project costs the lint of one faulty file.

const SIZES = [500, 1000, 2500, 5000];

const FAULTY = `export class Cell {
  constructor(public row: number, public col: number) {}
  equals(other: unknown): boolean { return other instanceof Cell && this.row === other.row && this.col === other.col; }
  hashCode(): number { return this.row ^ this.col; }
}
`;

/** About 100 lines. One in a hundred uses the faulty class, and one in fifty has a hash of its own. */
function moduleText(index) {
  const functions = Array.from(
    { length: 16 },
    (_, n) => `export function step${n}(input: { rows: number[]; label: string }): string {
  const total = input.rows.reduce((sum, value) => sum + value * ${n}, 0);
  if (total > ${index}) input.label = "large";
  return \`\${input.label}: \${total}\`;
}
`,
  );
  const user = `import { Cell } from "../cell";\nexport const move = (cell: Cell) => { cell.col = ${index}; };\n`;
  const hashed = `export class Tag { constructor(readonly part: Tag) {} hashCode(): number { return this.part.hashCode(); } }\n`;
  return [index % 100 === 0 ? user : "", index % 50 === 0 ? hashed : "", ...functions].join("\n");
}

const root = fs.mkdtempSync(path.join(os.tmpdir(), "hashcode-bench-"));
try {
  fs.writeFileSync(path.join(root, "cell.ts"), FAULTY);
  console.log("The lint of one faulty file, and what reading the project adds to it");
  let written = 0;
  for (const size of SIZES) {
    for (; written < size; written++) {
      const folder = path.join(root, `part${Math.floor(written / 25)}`);
      fs.mkdirSync(folder, { recursive: true });
      fs.writeFileSync(path.join(folder, `module${written}.ts`), moduleText(written));
    }
    const [alone, whole] = ["alone", "whole"].map((mode) => {
      const runs = [1, 2, 3].map(() =>
        inFreshProcess(path.join(import.meta.dirname, "project-worker.js"), [root, mode]),
      );
      return { first: median(runs.map(({ first }) => first)), later: median(runs.map(({ later }) => later)) };
    });
    const added = (key) => `+${(whole[key] - alone[key]).toFixed(0)} ms`;
    console.log(`  ${String(size).padStart(5)} files: first lint ${added("first")}, later ones ${added("later")}`);
  }
} finally {
  fs.rmSync(root, { recursive: true });
}
