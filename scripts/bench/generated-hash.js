import parser from "@typescript-eslint/parser";
import { transformSync } from "esbuild";
import { Linter } from "eslint";
import { hash } from "immutable";
import hashcode from "../../dist/index.js";
import { median } from "./measure.js";

const VALUES = {
  integers: ["number", (index) => index],
  timestamps: ["number", (index) => 1.7e12 + index * 1000],
  fractions: ["number", (index) => index / 1013],
  "short strings": ["string", (index) => `key-${index}`],
};

/** A class of two fields with the given hash, or else the one that --fix gives it. */
function pairClass(type, body) {
  const source = `export class Pair {
    constructor(readonly a: ${type}, readonly b: ${type}) {}
    equals(other: Pair) { return this.a === other.a && this.b === other.b; }
    ${body === undefined ? "" : `hashCode() { ${body} }`}
  }`;
  const config = [hashcode.configs.recommended, { files: ["*.ts"], languageOptions: { parser } }];
  const code = body === undefined ? new Linter().verifyAndFix(source, config, "pair.ts").output : source;
  return new Function("hash", `${transformSync(code.replace("export ", ""), { loader: "ts" }).code}; return Pair;`)(
    hash,
  );
}

function plainChain(type) {
  if (type === "number") return "return (31 * ((31 * 17 + this.a) | 0) + this.b) | 0;";
  const over = (field) =>
    `for (let i = 0; i < this.${field}.length; i++) h = (31 * h + this.${field}.charCodeAt(i)) | 0;`;
  return `let h = 17; ${over("a")} ${over("b")} return h;`;
}

function measure(Pair, valueOf) {
  const grid = Array.from(
    { length: 10_000 },
    (_, index) => new Pair(valueOf(index % 100), valueOf(Math.floor(index / 100))),
  );
  // Compiled anew for each class, so that no call site has seen another.
  const hashAll = new Function("grid", "let sum = 0; for (const pair of grid) sum ^= pair.hashCode(); return sum;");
  const rounds = Array.from({ length: 101 }, () => {
    const start = performance.now();
    hashAll(grid);
    return ((performance.now() - start) * 1e6) / grid.length;
  });
  return `${median(rounds).toFixed(0)} ns, ${new Set(grid.map((pair) => pair.hashCode())).size}`.padStart(20);
}

console.log("One hash of two fields, and the distinct hashes of a 100 × 100 grid");
console.log("".padEnd(16) + ["generated", "plain chain", "Immutable.hash"].map((title) => title.padStart(20)).join(""));
for (const [name, [type, valueOf]] of Object.entries(VALUES)) {
  const bodies = [undefined, plainChain(type), "return (31 * hash(this.a) + hash(this.b)) | 0;"];
  console.log(name.padEnd(16) + bodies.map((body) => measure(pairClass(type, body), valueOf)).join(""));
}
