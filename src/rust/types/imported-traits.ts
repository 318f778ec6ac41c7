// The traits that a module imports from other crates of the workspace, whose blanket impls may cover its types. Every
// method asks for them, so a crate is parsed for this only where a file has the words of such a trait.

import { closure, groupBy, MultiMap } from "../../collections.js";
import { memoize } from "../../memo.js";
import type { TraitDef } from "../load/declared.js";
import type { Module } from "../load/module.js";
import type { Package } from "../load/package.js";
import { offsetsOfToken, tokensAfter, type WordSearch } from "../load/word-search.js";
import type { Resolution } from "../names/defs.js";
import { resolveImport, resolveInCrate } from "../names/names.js";
import { withMacroInput } from "../names/namespaces.js";
import { packageNamed } from "../names/preludes.js";
import type { ImportFact, Items, TraitFact } from "../syntax/facts.js";
import type { SourceFile } from "../syntax/source-file.js";
import { isCapitalised } from "../syntax/tokens.js";
import { isTraitInScope } from "./trait-scope.js";

/** Those with a function of this name. One that its package renames, or re-exports from a third, is not found. */
export function importedTraitsWith(module: Module, name: string): TraitDef[] {
  const hasFunction = ({ functions }: TraitFact): boolean => functions.some((fn) => fn.name === name);
  return [...importsByPackage(module)]
    .flatMap(([pkg, importedFiles]) =>
      traitFilesIn(pkg.librarySearch)
        .byFunction.get(name)
        .filter(
          (file) => importedFiles().has(file) && traitsWrittenIn(file, file.facts.items).some(hasFunction),
        )
        .flatMap((file) => pkg.library?.tree.modulesIn(file) ?? []),
    )
    .flatMap(({ ownDefs }) => ownDefs.filter((def) => def.kind === "trait"))
    .filter((trait) => hasFunction(trait.fact) && isTraitInScope(trait, module));
}

/** For each package that the module may import a trait from, a way to get the files that may declare such a trait. */
const importsByPackage = memoize((module: Module): Map<Package, () => ReadonlySet<SourceFile>> => {
  const imports = groupBy(
    module.items.imports.filter(({ name, path }) => name === "*" || isCapitalised(path.at(-1) ?? "")),
    ({ path }) => packageNamed(module.crate, path.find(Boolean) ?? ""),
  );
  const filesIn = memoize((pkg: Package) => {
    const names = imports
      .get(pkg)
      .flatMap((fact) => (fact.name === "*" ? namesBehindGlob(module, fact) : fact.path.slice(-1)));
    return new Set(names.flatMap((name) => traitFilesIn(pkg.librarySearch).byTrait.get(name)));
  });
  return new Map([...imports.keys()].flatMap((pkg) => (pkg ? [[pkg, () => filesIn(pkg)] as const] : [])));
});

/** The traits and imports of the module behind the glob, and behind its globs into the same package. */
function namesBehindGlob(module: Module, glob: ImportFact): string[] {
  const modulesOf = (defs: readonly Resolution[]): Module[] => defs.filter((def) => def.kind === "module");
  const sources = closure(modulesOf(resolveImport(module, glob)), (source) =>
    modulesOf(
      source
        .importsNamed("*")
        .flatMap((inner) => (inner.visibility ? resolveInCrate(source, inner.path) : [])),
    ),
  );
  return sources
    .flatMap(({ items }) => [...items.traits, ...items.imports])
    .filter(({ visibility }) => visibility)
    .flatMap((fact) => ("path" in fact ? fact.path.slice(-1) : fact.name));
}

/** The files that may declare a trait, by each name after `trait` and after `fn`. */
const traitFilesIn = memoize(({ files }: WordSearch) => {
  const [byTrait, byFunction] = [new MultiMap<string, SourceFile>(), new MultiMap<string, SourceFile>()];
  for (const file of files.filter(({ text }) => offsetsOfToken(text, "trait").length)) {
    const namesAfter = (keyword: string): Set<string> =>
      new Set(tokensAfter(file.text, keyword).map(({ text }) => text));
    namesAfter("trait").forEach((name) => byTrait.add(name, file));
    namesAfter("fn").forEach((name) => byFunction.add(name, file));
  }
  return { byTrait, byFunction };
});

/** From the file's own facts, which spares placing it in its crate. */
function traitsWrittenIn(file: SourceFile, written: Items): TraitFact[] {
  return withMacroInput(file, written, "trait").flatMap(({ items: { traits, modules } }) => [
    ...traits,
    ...modules.flatMap(({ items }) => (items ? traitsWrittenIn(file, items) : [])),
  ]);
}
