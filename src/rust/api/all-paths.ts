// Every documented path by which other crates can import a name. Like public-paths.ts it searches upwards, and it
// parses only the files in which a `pub use` may have the name.

import { compareTexts, MultiMap } from "../../collections.js";
import { getOrMake, memoize } from "../../memo.js";
import type { Crate } from "../load/crate.js";
import type { Declared, Module } from "../load/module.js";
import { isWithin } from "../load/package.js";
import { mentions } from "../load/word-search.js";
import type { NamedFact } from "../syntax/facts.js";
import type { SourceFile } from "../syntax/source-file.js";
import { exportsAt } from "./listing.js";
import { isPublic, type PublicName, reexportsIn, reexportsOf } from "./public-paths.js";
import { reexportingMacrosOf, reexportTokensIn } from "../load/reexport-search.js";

export type ApiPath = readonly string[];

/** Modules that re-export each other give paths without end. */
const MOST_PATHS = 64;

const pathsByName = memoize<Module, Map<string, ApiPath[]>>(() => new Map());

/** The shortest first. The name is taken to be public in its module. */
export function pathsTo({ module, name }: PublicName): ApiPath[] {
  return getOrMake(pathsByName(module), name, () => {
    const paths: ApiPath[] = [];
    const visits = new MultiMap<Module, string>();
    const pending = [{ module, name, below: [] as ApiPath }];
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
      pending.push(
        ...namesOfModule(entry.module).map((outer) => ({ ...outer, below: path })),
        ...importersOf(entry)
          .flatMap((importer) => reexportsOf(entry, reexportsIn(importer)))
          .filter((other) => other.name !== "_")
          .map((other) => ({ ...other, below: entry.below })),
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

/** A glob names the module, by any of the names that it is given, or else is `super::*` or `crate::*`. */
function importersOf({ module, name }: PublicName): Module[] {
  const { crate, placement } = module;
  const { byName, byGlob, byMacro } = reexportingFilesOf(crate);
  const own = placement.declaration?.name ?? "crate";
  const below = byGlob
    .get("super")
    .filter((file) => file === module.file || isWithin(file.path, placement.folder));
  const written = byMacro.filter((file) => crate.tree.mayWrite(file, name) || crate.tree.mayWrite(file, own));
  return [...new Set([...byName.get(name), ...byGlob.get(own), ...below, ...written])].flatMap((file) =>
    crate.modulesWithWordsIn(file, ["use"]),
  );
}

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
  return { byName, byGlob, byMacro: files.filter((file) => macros.some((macro) => mentions(file, macro))) };
});
