import path from "node:path";
import { memo } from "../memo.js";
import type { Contents } from "./disk.js";
import { Recent } from "./recent.js";

// Finds the files that are worth parsing.

/** Whether each file matched a recent search. */
const searches = new Recent<string, WeakMap<Contents, boolean>>(64);

export function matchesIn(texts: readonly Contents[], pattern: RegExp): Contents[] {
  const known = searches.get(pattern.source) ?? searches.set(pattern.source, new WeakMap());
  return texts.filter((contents) => {
    let matches = known.get(contents);
    if (matches === undefined) known.set(contents, (matches = contents.text.search(pattern) >= 0));
    return matches;
  });
}

/** The last part of a path as an import may write it: no extension, and the folder for an index. */
export function stemOf(name: string): string {
  return path.basename(name.replace(/\.[cm]?[jt]sx?$/, "").replace(/[/\\]index$/, ""));
}

type Text = Pick<Contents, "name" | "text">;

const importedStems = memo(({ text }: Text): string[] =>
  Array.from(text.matchAll(/\b(?:from\s*|require\(|import\()["']([^"'\n]+)/g), ([, specifier = ""]) =>
    stemOf(specifier),
  ),
);

/** The candidates that are seeds, that may import a seed, or that a seed may import. */
export function neighbours(seeds: readonly Text[], candidates: readonly Contents[]): Contents[] {
  const stems = new Set(seeds.map(({ name }) => stemOf(name)));
  const reached = new Set([...stems, ...seeds.flatMap(importedStems)]);
  return candidates.filter(
    (file) => reached.has(stemOf(file.name)) || importedStems(file).some((stem) => stems.has(stem)),
  );
}
