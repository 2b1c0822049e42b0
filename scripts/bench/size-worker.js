import { Linter } from "eslint";
import { configFor } from "../corpus/lint.js";
import { ruleTimes } from "./measure.js";
import { SHAPES } from "./shapes.js";

const [shape, size] = process.argv.slice(2);
const code = SHAPES[shape](Number(size));
// The engine compiles the analysis on a smaller file first.
for (let round = 0; round < 3; round++) new Linter().verify(SHAPES[shape](50), configFor({}, "strict"), "file.ts");
const { messages, times } = ruleTimes(new Linter(), code, configFor({}, "strict"), "file.ts");
const lastClassLine = code.slice(0, code.lastIndexOf("class Last")).split("\n").length;
console.log(
  JSON.stringify({
    milliseconds: times.reduce((sum, [, time]) => sum + time, 0),

    checksTheRest: messages.some(
      ({ line, ruleId }) => line >= lastClassLine && ruleId === "hashcode/no-commutative-hash",
    ),
  }),
);
