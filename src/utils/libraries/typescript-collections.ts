import type { Library } from "./library.js";

export const TYPESCRIPT_COLLECTIONS: Library = {
  id: "collections",
  title: "typescript-collections",
  package: "typescript-collections",
  modules: /^typescript-collections$/,
  collections: {
    "Dictionary LinkedDictionary MultiDictionary DefaultDictionary Set Bag": {
      keyedBy: "string",
      operations: {
        insert: "setValue add",
        lookup: "getValue containsKey contains count",
        remove: "remove",
        clear: "clear",
      },
    },
  },
};
