import path from "node:path";
import { inFreshProcess, median } from "./measure.js";

const ROUNDS = 3;
const worker = (name) => path.join(import.meta.dirname, `${name}-worker.js`);

const overCorpus = (mode) => inFreshProcess(worker("corpus"), [mode], { nodeOptions: ["--expose-gc"] });
const rounds = Array.from({ length: ROUNDS }, () => overCorpus("with"));
const medianOf = (pick) => median(rounds.map(pick));

console.log(`All rules beside eslint:recommended, median of ${ROUNDS} runs`);
for (const [group, title] of [
  ["all", "files"],
  ["hashing", "files that define a hash"],
  ["others", "other files"],
]) {
  const [plugin, core] = ["plugin", "core"].map((side) => medianOf((round) => round[group][side]));
  console.log(
    `  ${rounds[0][group].files} ${title}: ${plugin.toFixed(0)} ms of ${core.toFixed(0)} ms, ${((100 * plugin) / core).toFixed(1)}%`,
  );
}
for (const rule of Object.keys(rounds[0].rules)) {
  console.log(
    `    ${rule.padEnd(46)}${medianOf((round) => round.rules[rule])
      .toFixed(0)
      .padStart(5)} ms`,
  );
}

const [withPlugin, without] = [medianOf(({ megabytes }) => megabytes), overCorpus("without").megabytes];
console.log(
  `Heap after a forced collection: ${withPlugin.toFixed(0)} MB with the plugin, ${without.toFixed(0)} MB without`,
);

const imports = Array.from({ length: 11 }, () => inFreshProcess(worker("import")));
console.log(`Import with ESLint loaded: ${median(imports).toFixed(1)} ms, median of ${imports.length} processes`);
