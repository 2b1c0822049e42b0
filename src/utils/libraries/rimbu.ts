import type { Library } from "./library.js";

export const RIMBU: Library = {
  id: "rimbu",
  title: "Rimbu",
  package: "@rimbu/hashed",
  modules: /^@rimbu\/(?:hashed(?:\/map|\/set)?|core)$/,
  collections: {
    "HashMap HashSet": {
      keyedBy: "contents",
      persistent: true,
      factories: ["empty", "of"],
      operations: {
        insert: "set add modifyAt",
        "insert each": "of",
        lookup: "get has hasKey updateAt",
        remove: "remove removeKey",
      },
    },
  },
};
