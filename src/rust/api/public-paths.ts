// Whether other crates can write a documented path to an item. The search goes from the item up to the crate's
// root, through `pub` modules and re-exports, so it parses only the files that could lie on such a path.

import { MultiMap } from "../../collections.js";
import { memoize } from "../../memo.js";
import type { Crate } from "../load/crate.js";
import type { Declared } from "../load/declared.js";
import type { Module } from "../load/module.js";
import { isDocHidden } from "../names/item-attributes.js";
import { resolveImport } from "../names/names.js";
import type { ImportFact, ItemFact } from "../syntax/facts.js";
import { isCapitalised } from "../syntax/tokens.js";
import { isHidden, isOutsideApi } from "./stability.js";

/** A `pub` name in a module. */
export interface PublicName {
  module: Module;
  name: string;
}

/** The `pub use` lines of a module: by the name that each takes, or by the module behind its glob. */
export interface Reexports {
  byName: MultiMap<string, Declared<ImportFact>>;
  byGlob: MultiMap<Module, Module>;
}

/** It is `pub`, documented, stable and not only for tests. The modules around it may still hide it. */
export function isPublic(fact: ItemFact): boolean {
  return fact.visibility === "pub" && !isHidden(fact) && !isOutsideApi(fact.cfg);
}

export function hasPublicPath({ fact, module }: Declared<ItemFact & { name: string }>): boolean {
  const isInBody = module.ancestry.some(({ placement }) => placement.block);
  if (!isPublic(fact) || isInBody || isOutsideApi(module.cfg) || !offersRustApi(module.crate)) {
    return false;
  }
  const start = { module: module.named, name: fact.name };
  // Most re-exports stand in the modules above the item, which are parsed already.
  return leadsToRoot(start, ({ module: { ancestry } }) => ancestry) || leadsToRoot(start, possibleImporters);
}

function leadsToRoot(start: PublicName, importersOf: (entry: PublicName) => readonly Module[]): boolean {
  const visited = new MultiMap<Module, string>();
  const pending = [start];
  for (const entry of pending) {
    if (isInPublicModule(entry.module)) {
      return true;
    }
    if (!visited.get(entry.module).includes(entry.name)) {
      visited.add(entry.module, entry.name);
      const reexported = importersOf(entry).flatMap((importer) => reexportsOf(entry, reexportsIn(importer)));
      pending.push(...nameOfModule(entry.module), ...reexported);
    }
  }
  return false;
}

/** An import has the name, or for a glob a name of the module, which is `super` in the modules below it. */
function possibleImporters({ module, name }: PublicName): readonly Module[] {
  const { crate, placement } = module;
  const ofModule = placement.declaration ? crate.namesFor(placement.declaration.name) : [];
  return crate.modulesMentioning([{ name }, ...ofModule, { name: "super", within: module }], ["use"]);
}

/** A file without a manifest counts as a library unless it has a `main`. */
function offersRustApi({ kind, pkg, root }: Crate): boolean {
  if (kind === "loose") {
    return !pkg.manifest && !root.items.functions.some(({ name }) => name === "main");
  }
  return kind === "lib" && pkg.manifest?.isRustLibrary !== false;
}

function isInPublicModule(module: Module): boolean {
  if (!module.parent) {
    return !isDocHidden(module.items.inner);
  }
  return nameOfModule(module).some((outer) => isInPublicModule(outer.module));
}

function nameOfModule({ parent, placement: { declaration, pubCfg = [] }, items }: Module): PublicName[] {
  return parent && declaration && isPublic(declaration) && !isOutsideApi(pubCfg) && !isDocHidden(items.inner)
    ? [{ module: parent.named, name: declaration.name }]
    : [];
}

export function reexportsOf({ module, name }: PublicName, { byName, byGlob }: Reexports): PublicName[] {
  const isFromModule = ({ fact, module: importer }: Declared<ImportFact>): boolean => {
    const source = fact.path.slice(0, -1);
    return source.length
      ? resolveImport(importer, { ...fact, path: source }).includes(module)
      : importer.named === module;
  };
  // A module's own type or import hides the one that a glob brings.
  const hidesName = (importer: Module): boolean =>
    isCapitalised(name) && importer.defsNamed(name).length + importer.importsNamed(name).length > 0;
  return [
    ...byName
      .get(name)
      .filter(isFromModule)
      .map((reexport) => ({ module: reexport.module.named, name: reexport.fact.name })),
    ...byGlob
      .get(module)
      .filter((importer) => !hidesName(importer))
      .map((importer) => ({ module: importer, name })),
  ];
}

export const reexportsIn = memoize((module: Module): Reexports => {
  const byName = new MultiMap<string, Declared<ImportFact>>();
  const byGlob = new MultiMap<Module, Module>();
  if (!module.placement.block && !isOutsideApi(module.cfg)) {
    for (const fact of module.items.imports.filter(isPublic)) {
      if (fact.name !== "*") {
        byName.add(fact.path.at(-1) ?? "", { fact, module });
        continue;
      }
      for (const source of resolveImport(module, fact).filter((def) => def.kind === "module")) {
        byGlob.add(source, module.named);
      }
    }
  }
  return { byName, byGlob };
});
