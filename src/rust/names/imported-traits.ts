// The traits that a module imports from other crates of the workspace, whose blanket impls may cover its types. Every
// method asks for them, so an import is followed only once the text of its package shows such a trait.

import { closure } from "../../collections.js";
import { memoize } from "../../memo.js";
import type { Module, TraitDef } from "../load/module.js";
import { outlineOf } from "../load/outline.js";
import type { Package } from "../load/package.js";
import { hasWord, WordSearch } from "../load/word-search.js";
import type { ImportFact } from "../syntax/facts.js";
import type { SourceFile } from "../syntax/source-file.js";
import { isCapitalised } from "../syntax/tokens.js";
import type { Def } from "./defs.js";
import { resolveImport } from "./names.js";

/** Those with a function of this name. One that its package renames, or re-exports from a third, is not found. */
export function importedTraitsWith(module: Module, name: string): TraitDef[] {
  return [...importsByPackage(module)].flatMap(([pkg, imports]) => {
    const traits = blanketTraitsWith(pkg, name);
    const mayBring = ({ name, path }: ImportFact): boolean =>
      name === "*" || traits.includes(path.at(-1) ?? "");
    const direct = traits.length ? imports.filter(mayBring).flatMap((fact) => broughtBy(module, fact)) : [];
    const contents = (def: Def): Def[] => {
      if (def.kind !== "module" || def.crate.pkg !== pkg) {
        return [];
      }
      const reexports = def.items.imports.filter((fact) => fact.visibility === "pub" && mayBring(fact));
      return [
        ...traits.flatMap((trait) => def.defsNamed(trait)),
        ...reexports.flatMap((fact) => broughtBy(def, fact)),
      ];
    };
    return closure(direct, contents)
      .filter((def) => def.kind === "trait")
      .filter(({ fact }) => fact.functions.some((fn) => fn.name === name));
  });
}

function broughtBy(module: Module, fact: ImportFact): Def[] {
  return resolveImport(module, fact).filter(({ kind }) => kind !== "module" || fact.name === "*");
}

/** The imports that may be there for a trait's methods: globs, and names that the file does not use as a type. */
const importsByPackage = memoize((module: Module): Map<Package, ImportFact[]> => {
  const { pkg, kind } = module.crate;
  const { text } = module.file;
  const byPackage = new Map<Package, ImportFact[]>();
  for (const fact of module.items.imports) {
    const crate = fact.path[0] || fact.path[1];
    const dir = pkg.manifest?.dependencies.find(({ name }) => name === crate)?.dir;
    const ownLibrary = kind !== "lib" && crate === pkg.manifest?.libName ? pkg : undefined;
    const source = dir === undefined ? ownLibrary : pkg.workspace.packageAt(dir);
    const mayBeTrait = (): boolean =>
      isCapitalised(fact.name) && !isUsedAsType(text.slice(fact.end), fact.name);
    if (source && (fact.name === "*" || fact.name === "_" || mayBeTrait())) {
      byPackage.set(source, [...(byPackage.get(source) ?? []), fact]);
    }
  }
  return byPackage;
});

const TYPE_BEFORE = /(?<=\b[a-z_]\w*: (&(mut )?)?|-> |[&<]|\bfor )/y;
const TYPE_AFTER = /::(new|default|[A-Z]\w*)\b/y;

/** Whether the code shows that the name is no trait's, as where it is the type of a field or has a `new`. */
function isUsedAsType(text: string, name: string): boolean {
  for (let at = text.indexOf(name); at >= 0; at = text.indexOf(name, at + name.length)) {
    TYPE_BEFORE.lastIndex = at;
    TYPE_AFTER.lastIndex = at + name.length;
    const isWholeWord = hasWord(text.slice(Math.max(0, at - 1), at + name.length + 1), name);
    if (isWholeWord && (TYPE_BEFORE.test(text) || TYPE_AFTER.test(text))) {
      return true;
    }
  }
  return false;
}

/** The names of the traits in the package's library that may have the function, and an impl for every type. */
function blanketTraitsWith(pkg: Package, name: string): string[] {
  const search = pkg.librarySearch;
  return filesWithTraits(search)
    .filesWith(name)
    .flatMap((file) => outlineOf(file).traitsWith(name))
    .filter((trait) => search.filesWith(trait).some((file) => hasWord(outlineOf(file).blanketNaming, trait)));
}

const declaresTrait = memoize(({ text }: SourceFile) => /\bpub\s+(unsafe\s+)?trait\b/.test(text));

const filesWithTraits = memoize((search: WordSearch) => new WordSearch(search.files.filter(declaresTrait)));
