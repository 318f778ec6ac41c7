// The traits that a module imports from other crates of the workspace, whose blanket impls may cover its types. Every
// method asks for them, so a crate is parsed for this only where a file has the words of such a trait.

import { MultiMap } from "../../collections.js";
import { memoize } from "../../memo.js";
import type { Module, TraitDef } from "../load/module.js";
import type { Package } from "../load/package.js";
import { hasWord, WordSearch } from "../load/word-search.js";
import type { ImportFact } from "../syntax/facts.js";
import { isCapitalised } from "../syntax/tokens.js";
import { packageNamed } from "./preludes.js";
import { isTraitInScope } from "./trait-scope.js";

/** Those with a function of this name. One that its package renames, or re-exports from a third, is not found. */
export function importedTraitsWith(module: Module, name: string): TraitDef[] {
  const byPackage = importsByPackage(module);
  return [...byPackage.keys()].flatMap((pkg) => {
    const imports = byPackage.get(pkg);
    const mayBeImported = (trait: string): boolean =>
      imports.some((fact) => fact.name === "*" || fact.path.at(-1) === trait);
    const files = filesWithTraits(pkg.librarySearch)
      .filesMentioning(name)
      .filter(({ text }) =>
        imports.some((fact) => fact.name === "*" || hasWord(text, fact.path.at(-1) ?? "")),
      );
    return files
      .flatMap((file) => pkg.library?.tree.modulesIn(file) ?? [])
      .flatMap(({ ownDefs }) => ownDefs.filter((def) => def.kind === "trait"))
      .filter(({ fact }) => mayBeImported(fact.name) && fact.functions.some((fn) => fn.name === name))
      .filter((trait) => isTraitInScope(trait, module));
  });
}

const importsByPackage = memoize((module: Module): MultiMap<Package, ImportFact> => {
  const byPackage = new MultiMap<Package, ImportFact>();
  for (const fact of module.items.imports) {
    const source = packageNamed(module.crate, fact.path.find(Boolean) ?? "");
    if (source && (fact.name === "*" || isCapitalised(fact.path.at(-1) ?? ""))) {
      byPackage.add(source, fact);
    }
  }
  return byPackage;
});

const filesWithTraits = memoize((search: WordSearch) => new WordSearch(search.filesMentioning("trait")));
