import { ARGUMENTS, type Library } from "./library.js";

export const ANTLR4TS: Library = {
  id: "antlr4ts",
  title: "antlr4ts",
  package: "antlr4ts",
  modules: /^antlr4ts(?:\/.*)?$/,
  callsHashCode: true,
  hashes: {
    "MurmurHash.initialize": ARGUMENTS,
    "MurmurHash.update": ARGUMENTS,
    "MurmurHash.finish": ARGUMENTS,
    "MurmurHash.hashCode": { takes: "items", returns: "int32" },
  },
  collections: {
    Array2DHashSet: {
      keyedBy: "members",
      operations: {
        insert: "add getOrAdd",
        "insert list": "addAll",
        lookup: "get contains containsFast",
        clear: "clear",
      },
    },
  },
};
