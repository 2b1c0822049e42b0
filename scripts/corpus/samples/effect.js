import { withEffectSymbols } from "./effect-protocol.js";

const modules = ["BigDecimal", "Chunk", "Cron", "Duration", "FiberId", "Graph", "HashMap", "MetricKey", "Trie"].map(
  (name) => `src/${name}.ts`,
);

const samples = (BigDecimal, Chunk, Cron, Duration, FiberId, Graph, HashMap, MetricKey, Trie) =>
  withEffectSymbols({
    BigDecimal: (digits, scale) => BigDecimal.make(BigInt(digits), scale % 7),
    Chunk: (a, b) => Chunk.make(a, b),
    Cron: (minute, hour) =>
      Cron.make({ minutes: [minute % 59], hours: [hour % 23], days: [], months: [], weekdays: [] }),
    Duration: (millis) => Duration.millis(millis),
    FiberId: (id, start) => FiberId.runtime(id, start),
    Graph: (from, to, weight) =>
      Graph.directed((graph) => {
        Graph.addEdge(graph, Graph.addNode(graph, from), Graph.addNode(graph, to), weight);
      }),
    HashMap: (key, value) => HashMap.make([key, value]),
    MetricKey: (name) => MetricKey.counter(`name ${name}`),
    Trie: (key, value) => Trie.make([`key ${key}`, value]),
  });

export default { modules, samples };
