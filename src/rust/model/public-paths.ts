// Whether other crates can write a documented path to an item. The search goes from the item up to the crate's
// root, through `pub` modules and re-exports, so it parses only the files that could lie on such a path.

import { isTestOnly } from "../cfg.js";
import { MultiMap } from "../collections.js";
import type { Attributes, ImportFact, ItemFact } from "../facts.js";
import { memoize } from "../memo.js";
import { isCapitalised, tokenize } from "../tokens.js";
import type { Crate } from "./crate.js";
import type { Declared, Module } from "./module.js";
import { resolveImport } from "./names.js";

/** A `pub` name in a module. */
interface PublicName {
  module: Module;
  name: string;
}

export function isDocHidden({ attributes }: Attributes): boolean {
  return attributes.some(
    ({ name, input }) => name === "doc" && tokenize(input).some(({ text }) => text === "hidden"),
  );
}

/** It is `pub`, documented and not only for tests. The modules around it may still hide it. */
export function isPublic(fact: ItemFact): boolean {
  return fact.visibility === "pub" && !isDocHidden(fact) && !isTestOnly(fact.cfg);
}

export function hasPublicPath({ fact, module }: Declared<ItemFact & { name: string }>): boolean {
  const isInBody = module.ancestry.some(({ placement }) => placement.block);
  if (!isPublic(fact) || isInBody || isTestOnly(module.cfg) || !offersRustApi(module.crate)) {
    return false;
  }
  const visited = new MultiMap<Module, string>();
  const pending: PublicName[] = [{ module: module.named, name: fact.name }];
  for (const entry of pending) {
    if (isInPublicModule(entry.module)) {
      return true;
    }
    if (!visited.get(entry.module).includes(entry.name)) {
      visited.add(entry.module, entry.name);
      pending.push(...nameOfModule(entry.module), ...reexportsOf(entry));
    }
  }
  return false;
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

function nameOfModule({ parent, placement: { declaration }, items }: Module): PublicName[] {
  return parent && declaration && isPublic(declaration) && !isDocHidden(items.inner)
    ? [{ module: parent.named, name: declaration.name }]
    : [];
}

function reexportsOf({ module, name }: PublicName): PublicName[] {
  const { byName, byGlob } = reexportsIn(module.crate);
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

const reexportsIn = memoize((crate: Crate) => {
  const byName = new MultiMap<string, Declared<ImportFact>>();
  const byGlob = new MultiMap<Module, Module>();
  const modules = crate.files
    .filter(({ text }) => /\bpub\s+use\b/.test(text))
    .flatMap((file) => crate.modulesIn(file))
    .filter(({ cfg, placement }) => !placement.block && !isTestOnly(cfg));
  for (const module of modules) {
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
