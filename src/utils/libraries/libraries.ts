export interface Library {
  /** The first part of every path into the library, as in `effect.Hash.hash`. */
  readonly id: string;
  readonly title: string;
  /** Matches the library's module specifiers; group 1, if any, is a namespace inside it. */
  readonly modules: RegExp;
  /** Whether it calls `hashCode()` on keys. */
  readonly callsHashCode: boolean;
  /** What it needs of a hash beyond being a number. */
  readonly needs?: "32 bits" | "non-negative";
}

export const LIBRARIES: readonly Library[] = [
  { id: "immutable", title: "Immutable.js", modules: /^immutable$/, callsHashCode: true },
  {
    id: "effect",
    title: "Effect 3",
    modules: /^(?:effect|@effect\/data)(?:\/(\w+))?$/,
    callsHashCode: false,
    needs: "32 bits",
  },
  { id: "prelude", title: "prelude-ts", modules: /^prelude-ts(?:\/.*)?$/, callsHashCode: true, needs: "32 bits" },
  { id: "tstl", title: "tstl", modules: /^tstl(?:\/.*)?$/, callsHashCode: true, needs: "non-negative" },
  {
    id: "esfx",
    title: "@esfx/equatable",
    modules: /^@esfx\/(?:equatable|collections(?:-hashmap|-hashset)?)$/,
    callsHashCode: false,
  },
  { id: "antlr", title: "ANTLR", modules: /^antlr4(?:ng)?$/, callsHashCode: true },
  { id: "rimbu", title: "Rimbu", modules: /^@rimbu\/(?:hashed|core)$/, callsHashCode: false },
  { id: "collections", title: "typescript-collections", modules: /^typescript-collections$/, callsHashCode: false },
];

export function libraryOf(specifier: string): Library | undefined {
  return LIBRARIES.find((library) => library.modules.test(specifier));
}

/** The path that a module's exports hang from. Other modules are quoted, so that they never look like a global. */
export function modulePath(specifier: string): string {
  const library = libraryOf(specifier);
  if (!library) return JSON.stringify(specifier);
  const namespace = library.modules.exec(specifier)?.[1];
  return namespace ? `${library.id}.${namespace}` : library.id;
}

/** Base classes that hash all of their fields, and where those fields are listed. */
export const RECORD_BASES: ReadonlyMap<string, "argument" | "type argument"> = new Map([
  ["immutable.Record", "argument"],
  ["effect.Data.Class", "type argument"],
  ["effect.Data.TaggedClass", "type argument"],
  ["effect.Schema.Class", "argument"],
]);

/** Built-in classes: they have no hash member to inherit. */
export const PLAIN_BASES: ReadonlySet<string> = new Set([
  "Object",
  "Error",
  "Array",
  "Map",
  "Set",
  "Date",
  "EventTarget",
]);

/** Exports that Effect 4 dropped: a file that uses one is written for Effect 3. */
export const EFFECT_3_ONLY = /\bHash\.cached\b|\bData\.(?:struct|tuple|array|case)\b/;
