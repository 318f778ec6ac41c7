// Every documented path by which other crates can import a name. Like public-paths.ts it searches upwards, and it
// parses only the files in which a `pub use` may have the name.

import { compareTexts, MultiMap } from "../../collections.js";
import { getOrMake, memoize } from "../../memo.js";
import type { Crate } from "../load/crate.js";
import type { Declared } from "../load/declared.js";
import type { Module } from "../load/module.js";
import { isWithin } from "../load/package.js";
import { reexportingMacrosOf, reexportTokensIn } from "../load/reexport-search.js";
import { mentions, WordSearch } from "../load/word-search.js";
import type { NamedFact } from "../syntax/facts.js";
import type { SourceFile } from "../syntax/source-file.js";
import { exportsAt } from "./listing.js";
import { isPublic, type PublicName, reexportsIn, reexportsOf } from "./public-paths.js";

export type ApiPath = readonly string[];

/** Modules that re-export each other give paths without number. */
const MOST_PATHS = 64;

const pathsByName = memoize<Module, Map<string, ApiPath[]>>(() => new Map());

/** The shortest first, and none that goes through a module twice. The name is taken to be public in its module. */
export function pathsTo({ module, name }: PublicName): ApiPath[] {
  return getOrMake(pathsByName(module), name, () => {
    const paths: ApiPath[] = [];
    const visits = new MultiMap<Module, string>();
    const pending = [{ module, name, below: [] as ApiPath, passed: [] as Module[] }];
    for (const entry of pending) {
      const path = [entry.name, ...entry.below];
      const key = path.join("::");
      const earlier = visits.get(entry.module);
      if (earlier.includes(key) || earlier.length >= MOST_PATHS) {
        continue;
      }
      visits.add(entry.module, key);
      if (!entry.module.parent) {
        paths.push(path);
      }
      const { below, passed } = entry;
      const outers = passed.includes(entry.module) ? [] : namesOfModule(entry.module);
      pending.push(
        ...outers.map((outer) => ({ ...outer, below: path, passed: [...passed, entry.module] })),
        ...importersOf(entry)
          .flatMap((importer) => reexportsOf(entry, reexportsIn(importer)))
          .filter((other) => other.name !== "_")
          .map((other) => ({ ...other, below, passed })),
      );
    }
    return paths.sort(byLength);
  });
}

export function byLength(a: ApiPath, b: ApiPath): number {
  return a.length - b.length || compareTexts(a.join("::"), b.join("::"));
}

/** Those that really lead to the item, in an ordinary build. */
export const publicPathsOf = memoize((item: Declared<NamedFact>): ApiPath[] =>
  candidatesFor(item).filter((path) => leadsTo(item, path)),
);

/** The longest, which is the cheapest to follow: a short one goes through preludes, whose globs lead everywhere. */
export const nearestPathOf = memoize((item: Declared<NamedFact>): ApiPath | undefined =>
  candidatesFor(item).findLast((path) => leadsTo(item, path)),
);

export function isImportable(item: Declared<NamedFact>): boolean {
  return nearestPathOf(item) !== undefined;
}

function candidatesFor({ fact, module }: Declared<NamedFact>): ApiPath[] {
  return isPublic(fact) ? pathsTo({ module: module.named, name: fact.name }) : [];
}

function leadsTo(item: Declared<NamedFact>, path: ApiPath): boolean {
  return exportsAt(item.module.crate, path).some(({ def, isHidden }) => def === item && !isHidden);
}

function namesOfModule({ parent, placement: { declaration } }: Module): PublicName[] {
  return parent && declaration?.visibility === "pub"
    ? [{ module: parent.named, name: declaration.name }]
    : [];
}

/** The modules that may re-export the name: they have it or a glob of its module, or call a macro that may write one. */
function importersOf({ module, name }: PublicName): Module[] {
  const { crate } = module;
  const { byName, byMacro } = reexportingFilesOf(crate);
  const files = [...byName.get(name), ...byMacro(name)];
  return [...new Set([...files.flatMap(reexportingModulesOf(crate)), ...globImportersOf(module)])];
}

/** A glob names the module, by any of the names that it is given, or else is `super::*` or `crate::*`. */
const globImportersOf = memoize(({ crate, placement, file: ownFile }: Module): Module[] => {
  const { byGlob, byMacro } = reexportingFilesOf(crate);
  const own = placement.declaration?.name ?? "crate";
  const below = byGlob
    .get("super")
    .filter((file) => file === ownFile || isWithin(file.path, placement.folder));

  return [...new Set([...byGlob.get(own), ...below, ...byMacro(own)])].flatMap(reexportingModulesOf(crate));
});

const reexportingModulesOf = memoize((crate: Crate) =>
  memoize((file: SourceFile): Module[] =>
    crate.modulesWithWordsIn(file, ["use"]).filter(({ items }) => items.imports.some(isPublic)),
  ),
);

const reexportingFilesOf = memoize((crate: Crate) => {
  const { files } = crate;
  const [byName, byGlob] = [new MultiMap<string, SourceFile>(), new MultiMap<string, SourceFile>()];
  for (const file of files) {
    for (const tokens of reexportTokensIn(file)) {
      for (const word of tokens) {
        byName.add(word, file);
        if (tokens.has("*")) {
          byGlob.add(word, file);
        }
      }
    }
  }
  const macros = reexportingMacrosOf(crate);
  const callers = new WordSearch(files.filter((file) => macros.some((macro) => mentions(file, macro))));
  const byMacro = (word: string): SourceFile[] =>
    [word, ...crate.definitions.writing(word)].flatMap((spelling) => callers.filesMentioning(spelling));
  return { byName, byGlob, byMacro };
});
