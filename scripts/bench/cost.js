import path from "node:path";
import { inFreshProcess, median } from "./measure.js";

const ROUNDS = 3;
const worker = (name) => path.join(import.meta.dirname, `${name}-worker.js`);

const rounds = Array.from({ length: ROUNDS }, () => ({
  with: inFreshProcess(worker("corpus"), ["with"]),
  without: inFreshProcess(worker("corpus"), ["without"]),
}));
const medianOf = (pick) => median(rounds.map(pick));

console.log(`All 16 rules beside eslint:recommended, median of ${ROUNDS} runs`);
for (const [group, title] of [
  ["all", "files"],
  ["hashing", "files that define a hash"],
]) {
  const [plugin, core] = ["plugin", "core"].map((side) => medianOf((round) => round.with[group][side]));
  console.log(
    `  ${rounds[0].with[group].files} ${title}: ${plugin.toFixed(0)} ms of ${core.toFixed(0)} ms, ${((100 * plugin) / core).toFixed(1)}%`,
  );
}
for (const rule of Object.keys(rounds[0].with.rules)) {
  console.log(
    `    ${rule.padEnd(46)}${medianOf((round) => round.with.rules[rule])
      .toFixed(0)
      .padStart(5)} ms`,
  );
}

const [withPlugin, without] = ["with", "without"].map((side) => medianOf((round) => round[side].megabytes));
console.log(
  `Peak memory: ${withPlugin.toFixed(0)} MB with the plugin, ${without.toFixed(0)} MB without, ${((100 * withPlugin) / without - 100).toFixed(1)}%`,
);

const imports = Array.from({ length: 11 }, () => inFreshProcess(worker("import")));
console.log(`Import with ESLint loaded: ${median(imports).toFixed(1)} ms, median of ${imports.length} processes`);
