import type { CollectionFamily, Library } from "./library.js";

const BY_STRING: CollectionFamily = {
  keyedBy: "string",
  keyFunctionAt: 0,
  operations: {
    insert: "setValue setDefault add",
    lookup: "getValue containsKey contains count",
    remove: "remove",
    clear: "clear",
  },
};

export const TYPESCRIPT_COLLECTIONS: Library = {
  id: "collections",
  title: "typescript-collections",
  package: "typescript-collections",
  modules: /^typescript-collections$/,
  collections: {
    "Dictionary LinkedDictionary MultiDictionary Set Bag": BY_STRING,
    // Their first argument makes values.
    "FactoryDictionary DefaultDictionary": { ...BY_STRING, keyFunctionAt: 1, storesOnLookup: true },
  },
};
