import path from "node:path";
import type { ResolverFactory } from "oxc-resolver";
import { ensure, once } from "../memo.js";
import { type Contents, isInside, read, realPath } from "./disk.js";
import { compilerOption, majorVersion, sourceFolderOf, workspaceOf } from "./manifests.js";
import { isBuilt, isOwnFile, ownFiles } from "./membership.js";
import { type Module, parse, SOURCE_FILE } from "./parse.js";
import { candidatesFor, newResolver } from "./resolution.js";
import { matchesIn, neighbours } from "./text-search.js";

/** How many characters of other files one lint parses. Further modules are unknown. */
const MAX_PARSED = 1_500_000;

/** The other files that match a search. */
export interface Matches {
  readonly modules: readonly Module[];
  /** False if some file that matches, or may match, could not be read. */
  readonly isComplete: boolean;
}

/** One lint's view of the files around the linted one. It touches the disk only when it is asked something. */
export class Project {
  readonly #linted: Module;
  readonly #cwd: string | undefined;
  readonly #modules = new Map<string, Module | undefined>();
  readonly #imports = new Map<string, Module | undefined>();
  readonly #facts = new Map<string, { value: unknown }>();
  #resolver: ResolverFactory | undefined;
  #parsed = 0;

  /** Without a working directory, it is a project of one file. */
  constructor(linted: Module, cwd: string | undefined) {
    this.#linted = linted;
    this.#cwd = cwd;
  }

  /** Real paths. Undefined for a project of one file. */
  readonly #place = once(() => {
    const root = this.#cwd && realPath(this.#cwd);
    const self = root && realPath(path.resolve(root, this.#linted.name));
    return root && self ? { root, self, workspace: once(() => workspaceOf(root)) } : undefined;
  });

  /** Undefined past the limit on files. */
  readonly #texts = once(() => {
    const place = this.#place();
    const names = place ? ownFiles(place.root) : [];
    const texts = names?.flatMap((name) => (name === place?.self ? [] : (read(name) ?? [])));
    // A build is made again from the source, so nothing in it depends on the source as it was.
    return isBuilt(this.#linted.source) ? texts : texts?.filter((contents) => !isBuilt(contents));
  });

  /** The project's own module that an import names. */
  imported(importer: string, specifier: string): Module | undefined {
    const place = this.#place();
    const key = `${importer}\0${specifier}`;
    if (!place || this.#imports.has(key)) return this.#imports.get(key);
    const from = importer === this.#linted.name ? place.self : importer;
    let module: Module | undefined;
    for (const name of candidatesFor((this.#resolver ??= newResolver()), from, specifier)) {
      if (name === place.self) module = this.#linted;
      else if (SOURCE_FILE.test(name) && isOwnFile(isInside(place.root, name) ? place.root : place.workspace(), name))
        module = this.#open(name);
      if (module) break;
    }
    this.#imports.set(key, module);
    return module;
  }

  /** Searches the text of the other files, and parses those that match every pattern. */
  matching(...patterns: readonly RegExp[]): Matches {
    return this.#openAll(this.#search(patterns));
  }

  /** The same among the files that match `seed`, and those one import away from them or from the linted file. */
  around(seed: RegExp, pattern: RegExp): Matches {
    const found = this.#search([pattern]);
    const seeds = found?.length ? this.#search([seed]) : [];
    const linted = { name: this.#linted.name, text: this.#linted.source.text };
    return this.#openAll(found && seeds && neighbours([linted, ...seeds], found));
  }

  /** Whether the text of another file may match. */
  mentions(pattern: RegExp): boolean {
    return this.#search([pattern])?.length !== 0;
  }

  #search(patterns: readonly RegExp[]): readonly Contents[] | undefined {
    return patterns.reduce((texts, pattern) => texts && matchesIn(texts, pattern), this.#texts());
  }

  #openAll(found: readonly Contents[] | undefined): Matches {
    const modules = (found ?? []).flatMap(({ name }) => (SOURCE_FILE.test(name) ? (this.#open(name) ?? []) : []));
    return { modules, isComplete: modules.length === found?.length };
  }

  #open(name: string): Module | undefined {
    if (this.#modules.has(name)) return this.#modules.get(name);
    const contents = read(name);
    const size = contents?.text.length ?? Infinity;
    const module = contents && this.#parsed + size <= MAX_PARSED ? parse(contents) : undefined;
    if (module) this.#parsed += size;
    this.#modules.set(name, module);
    return module;
  }

  /** The major version of a package that the linted file would load. */
  versionOf(name: string): number | undefined {
    const version = this.#fact(`version ${name}`, (folder) => majorVersion(folder, name));
    return typeof version === "number" ? version : undefined;
  }

  /** Null where the configuration leaves it out, and undefined where there is none. */
  compilerOption(option: string): unknown {
    return this.#fact(`option ${option}`, (folder) => compilerOption(folder, option));
  }

  #fact(key: string, find: (folder: string) => unknown): unknown {
    const self = this.#place()?.self;
    return self && ensure(this.#facts, key, () => ({ value: find(path.dirname(self)) })).value;
  }

  /** A file's name as a message shows it. */
  relative(name: string): string {
    return path.relative(this.#place()?.root ?? "", name).replaceAll(path.sep, "/");
  }

  /** The relative path by which the linted file could import another, if the two are built and shipped together. */
  pathTo(name: string): string | undefined {
    const { root = "", self = "" } = this.#place() ?? {};
    const route = path.relative(path.dirname(self), name).replaceAll(path.sep, "/");
    const isTestCode = /(?:^|[/._])(?:test|spec|mock|fixture)s?[/._]/.test(route);
    if (isTestCode || sourceFolderOf(root, self) !== sourceFolderOf(root, name)) return undefined;
    return route.startsWith("../") ? route : `./${route}`;
  }
}
