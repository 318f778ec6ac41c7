// Parses the files and expands the macro calls that have a word, so that a crate can answer a question about it.

import { closure, NONE } from "../../collections.js";
import { memoize } from "../../memo.js";
import type { SourceFile } from "../syntax/source-file.js";
import type { CallIndex } from "./call-index.js";
import { withInlineModules } from "./contents.js";
import type { Crate } from "./crate.js";
import type { ItemCall } from "./item-calls.js";
import { definitionsIn } from "./macro-definitions.js";
import type { Module } from "./module.js";
import { isWithin } from "./package.js";
import { hasWord } from "./word-search.js";

/**
 * At least the modules inside `within` that have the name, and one of the keywords if any are given. A file or a call
 * may also have a word by way of a macro that writes it.
 */
export function loadMentions(
  name: string,
  keywords: readonly string[],
  within: Module,
  index: CallIndex,
): Module[] {
  const { definitions, tree } = within.crate;
  // The calls of a macro whose name we do not know may be in any file.
  const isAnywhere = keywords.some((word) =>
    [...definitions.writing(word)].some((macro) => macro.startsWith("$")),
  );
  const hasKeyword = (mayWrite: (word: string) => boolean): boolean =>
    !keywords.length || isAnywhere || keywords.some(mayWrite);
  const modules = new Set<Module>();
  const calls = new Set<ItemCall>();
  // The set grows where a macro that writes the name is renamed, or an expansion defines another.
  const spellings = new Set([name, ...definitions.writing(name)]);
  const expand = (call: ItemCall): void => {
    calls.add(call);
    const isWanted = call.module.isWithin(within) && hasKeyword((word) => call.mayWrite(word));
    for (const expansion of (isWanted && call.expansions) || NONE) {
      const written = withInlineModules(expansion);
      (call.replacesImpl ? NONE : written).forEach((module) => modules.add(module));
      definitionsIn(expansion.file)
        .filter(({ file, body }) => hasWord(file.slice(body), name))
        .forEach((made) => spellings.add(made.name));
    }
  };

  for (const spelling of spellings) {
    for (const file of filesSeeing(within, spelling)) {
      if (hasKeyword((word) => tree.mayWrite(file, word))) {
        for (const module of tree.modulesIn(file)) {
          modules.add(module);
          const renamings =
            spelling === name ? NONE : module.items.imports.filter(({ path }) => path.at(-1) === spelling);
          renamings.forEach((fact) => spellings.add(fact.name));
        }
      }
    }
    // An expansion that is parsed may bring further calls.
    for (let before = -1; before < calls.size;) {
      before = calls.size;
      index
        .mayWrite(spelling)
        .filter((call) => !calls.has(call))
        .forEach(expand);
    }
  }
  return [...modules];
}

/** The files with the word that may hold code inside the module, or a macro that such code calls. */
export function filesSeeing(within: Module, word: string): readonly SourceFile[] {
  const { crate, writtenFile, placement } = within;
  const files = crate.filesMentioning(word);
  if (within === crate.root || crate.tree.hasPathBelow(within)) {
    return files;
  }
  return files.filter(
    (file) => file === writtenFile || isWithin(file.path, placement.folder) || definitionsIn(file).length > 0,
  );
}

/** With every file parsed and every call expanded, and no word search. */
export const allModulesOf = memoize(({ root }: Crate): readonly Module[] =>
  closure([root], ({ children, calls }) => [
    ...children,
    ...calls.flatMap(({ expansions }) => expansions ?? []),
  ]).filter(({ expansion }) => !expansion?.replacesImpl),
);
