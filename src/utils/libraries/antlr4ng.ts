import { ARGUMENTS, type Library } from "./library.js";

export const ANTLR4NG: Library = {
  id: "antlr",
  title: "ANTLR",
  package: "antlr4ng",
  modules: /^antlr4(?:ng)?$/,
  callsHashCode: true,
  hashes: {
    "MurmurHash.initialize": ARGUMENTS,
    "MurmurHash.update": ARGUMENTS,
    "MurmurHash.updateFromComparable": ARGUMENTS,
    "MurmurHash.finish": ARGUMENTS,
  },
  collections: {
    "HashMap HashSet OrderedHashMap OrderedHashSet": {
      keyedBy: "members",
      operations: {
        insert: "set setIfAbsent add getOrAdd",
        "insert list": "addAll",
        lookup: "get contains containsKey",
        remove: "remove",
        clear: "clear",
      },
    },
  },
};
