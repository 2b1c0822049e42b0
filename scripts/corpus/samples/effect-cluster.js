import { withEffectSymbols } from "./effect-protocol.js";

const modules = ["src/Runner.ts", "src/RunnerAddress.ts", "src/ShardId.ts"];

function samples(Runner, RunnerAddress, ShardId) {
  const address = (host, port) => RunnerAddress.make(`host ${host}`, port);
  return withEffectSymbols({
    Runner: (host, port, weight) => Runner.make({ address: address(host, port), groups: [], weight }),
    RunnerAddress: address,
    ShardId: (group, id) => ShardId.make(`group ${group}`, id),
  });
}

export default { modules, samples };
