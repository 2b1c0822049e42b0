/** Keyed collections, and what their operations do with their arguments. */

export type Operation =
  /** Stores its key argument. */
  | "insert"
  /** Stores every argument as a key. */
  | "insert each"
  /** Stores the keys in a list. */
  | "insert list"
  | "lookup"
  | "remove"
  | "clear";

export interface CollectionKind {
  readonly library: string;
  readonly name: string;
  readonly shape: "map" | "set";
  /** What makes two keys the same: a protocol's members, their contents, identity, or their string form. */
  readonly keyedBy: "members" | "contents" | "identity" | "string";
  /** Whether an operation returns a new collection and leaves the old one alone. */
  readonly persistent: boolean;
  /** Whether operations are module functions, called data-first or in a `pipe`. */
  readonly functional: boolean;
  readonly operations: ReadonlyMap<string, Operation>;
}

function operations(rows: Partial<Record<Operation, string>>): ReadonlyMap<string, Operation> {
  const kinds: Operation[] = ["insert", "insert each", "insert list", "lookup", "remove", "clear"];
  return new Map(kinds.flatMap((kind) => (rows[kind]?.split(" ") ?? []).map((name) => [name, kind] as const)));
}

type Traits = Pick<CollectionKind, "keyedBy" | "operations"> &
  Partial<Pick<CollectionKind, "persistent" | "functional">>;

function family(library: string, names: string, traits: Traits): [string, CollectionKind][] {
  return names
    .split(" ")
    .map((name) => [
      library === "native" ? name : `${library}.${name}`,
      { library, name, shape: /Set|Bag/.test(name) ? "set" : "map", persistent: false, functional: false, ...traits },
    ]);
}

const EFFECT = operations({
  insert: "set add modifyAt toggle",
  "insert each": "make",
  "insert list": "fromIterable setMany",
  lookup: "get has unsafeGet getUnsafe getHash hasHash modify",
  remove: "remove",
  clear: "clear removeMany",
});

/** Operations that take another argument after the key, so that two arguments are not yet data-first. */
export const TAKES_VALUE: ReadonlySet<string> = new Set(["set", "modify", "modifyAt", "getHash", "hasHash"]);

export const COLLECTIONS: ReadonlyMap<string, CollectionKind> = new Map([
  ...family("native", "Map Set WeakMap WeakSet", {
    keyedBy: "identity",
    operations: operations({ insert: "set add", lookup: "get has", remove: "delete", clear: "clear" }),
  }),
  ...family("immutable", "Map OrderedMap Set OrderedSet", {
    keyedBy: "members",
    persistent: true,
    operations: operations({
      insert: "set add update",
      "insert each": "of",
      "insert list": "union merge",
      lookup: "get has includes contains",
      remove: "delete remove",
      clear: "clear deleteAll removeAll subtract",
    }),
  }),
  ...family("effect", "HashMap HashSet", {
    keyedBy: "members",
    persistent: true,
    functional: true,
    operations: EFFECT,
  }),
  ...family("effect", "MutableHashMap MutableHashSet", { keyedBy: "members", functional: true, operations: EFFECT }),
  ...family("prelude", "HashMap HashSet", {
    keyedBy: "members",
    persistent: true,
    operations: operations({
      insert: "put putWithMerge add",
      "insert each": "of",
      "insert list": "ofIterable addAll",
      lookup: "get containsKey contains",
      remove: "remove",
      clear: "removeAll",
    }),
  }),
  ...family("esfx", "HashMap HashSet", {
    keyedBy: "members",
    operations: operations({ insert: "set add tryAdd", lookup: "get has", remove: "delete", clear: "clear" }),
  }),
  ...family("antlr", "HashMap HashSet OrderedHashMap OrderedHashSet", {
    keyedBy: "members",
    operations: operations({
      insert: "set setIfAbsent add getOrAdd",
      "insert list": "addAll",
      lookup: "get contains containsKey",
      remove: "remove",
      clear: "clear",
    }),
  }),
  ...family("tstl", "HashMap HashSet HashMultiMap HashMultiSet", {
    keyedBy: "members",
    operations: operations({
      insert: "set insert emplace insert_or_assign take",
      "insert each": "push",
      lookup: "get has find count",
      remove: "erase extract",
      clear: "clear",
    }),
  }),
  ...family("rimbu", "HashMap HashSet", {
    keyedBy: "contents",
    persistent: true,
    operations: operations({
      insert: "set add modifyAt",
      "insert each": "of",
      lookup: "get has hasKey updateAt",
      remove: "remove removeKey",
    }),
  }),
  ...family("collections", "Dictionary LinkedDictionary MultiDictionary DefaultDictionary Set Bag", {
    keyedBy: "string",
    operations: operations({
      insert: "setValue add",
      lookup: "getValue containsKey contains count",
      remove: "remove",
      clear: "clear",
    }),
  }),
]);
