// A name that a crate is searched for. Names such as `Inner` and `Context` are in many files, and mostly mean something
// else there. Where we know which declaration is meant, the files that cannot mean it are not parsed for it.

import { memoize } from "../../memo.js";
import type { SourceFile } from "../syntax/source-file.js";
import { definitionsIn } from "./definition-index.js";
import type { ModuleTree } from "./module-tree.js";
import type { Module } from "./module.js";
import { givesOwnMeaning } from "./own-names.js";
import { hasWord } from "./word-search.js";

export interface SoughtName {
  name: string;
  /** The file that declares it. Without one, anything with the name is sought. */
  home?: SourceFile;
  isPrivate?: boolean;
}

/** The name that an item or an import binds in the module. */
export function nameDeclared(fact: { name: string; visibility: string }, module: Module): SoughtName {
  return { name: fact.name, home: module.writtenFile, isPrivate: !fact.visibility };
}

/** False only if no mention of the name in the file is of the one that is sought. */
export function mayMean(file: SourceFile, { name, home, isPrivate }: SoughtName, tree: ModuleTree): boolean {
  if (!home || file === home) {
    return true;
  }
  return isPrivate && !tree.mountsOtherFiles(home)
    ? hasWord(macrosIn(file), name)
    : mayUseFromElsewhere(file, name);
}

/** Whether the name may stand for something that another file of the workspace declares. */
export function mayUseFromElsewhere(file: SourceFile, name: string): boolean {
  return hasWord(macrosIn(file), name) || !givesOwnMeaning(file, name);
}

/** A name in a macro's definition is resolved where the macro is called. */
const macrosIn = memoize((file: SourceFile) =>
  definitionsIn(file)
    .map(({ body }) => file.slice(body))
    .join(";"),
);
