// Where a change to one module can be felt, and quick tests on a file's text for what it may declare. They err on the
// side of yes, and spare the parser nearly all files.

import { MultiMap } from "../../rust/collections.js";
import { memoize } from "../../rust/memo.js";
import type { Crate } from "../../rust/model/crate.js";
import type { Module } from "../../rust/model/module.js";
import { folderOf } from "../../rust/paths.js";
import type { SourceFile } from "../../rust/source-file.js";
import { hasWord, WordSearch } from "../../rust/word-search.js";
import { modulesAt, type Change } from "./change.js";

const searchOf = memoize((crate: Crate) => new WordSearch(crate.files));

/**
 * The head's files around a module of either side: those of its crate, or with `users` also those of the reviewed
 * packages that can use that crate.
 */
export function searchesFrom(module: Module, extent: "crate" | "users", change: Change): WordSearch[] {
  const { kind, root } = module.crate;
  const isShared = kind === "lib" || kind === "loose";
  const pkg =
    change.head.packageOf(root.file.path) ?? change.head.packageAt(module.crate.pkg.manifest?.dir ?? "");
  if (isShared && extent === "users") {
    const packages = pkg ? [pkg, ...change.head.usersOf(pkg)] : [...change.reviewed];
    return packages.filter((user) => change.reviewed.has(user)).map((user) => user.searchUnder(""));
  }
  if (kind === "loose") {
    const sources = pkg?.manifest ? /^(.*?\/)??src(?=\/)/.exec(root.file.path)?.[0] : "";
    return pkg ? [pkg.searchUnder(sources ?? folderOf(root.file.path))] : [];
  }
  const crate = modulesAt(change.head, root.file.path)[0]?.crate;
  return crate ? [searchOf(crate)] : [];
}

const DECLARES_A_TYPE_NAME =
  /\b(?:struct|enum|union|trait)\s+(?:r#)?([\w\x80-\uffff]+)|\b(?:type|as)\s+([A-Z]\w*)/g;

const typeNamesIn = memoize((file: SourceFile) => {
  return new Set([...file.text.matchAll(DECLARES_A_TYPE_NAME)].map(([, own, alias]) => own ?? alias ?? ""));
});

/** For each name, the files that may declare a type, trait or alias with it. */
export const filesByTypeName = memoize((search: WordSearch): MultiMap<string, SourceFile> => {
  const index = new MultiMap<string, SourceFile>();
  for (const file of search.files) {
    for (const name of typeNamesIn(file)) {
      index.add(name, file);
    }
  }
  return index;
});

/** From the keyword of a type's declaration to the next line that starts a function or an impl. */
const TYPE_DECLARATIONS =
  /\b(?:struct|enum|union|type)\s+[^\s][^]*?(?=\n[ \t]*(?:(?:pub\S*|async|const|unsafe) )*(?:fn \w|impl\b)|$)/g;

const typeDeclarationsIn = memoize((file: SourceFile) =>
  (file.text.match(TYPE_DECLARATIONS) ?? []).join("\n"),
);

/** Whether a field, an alias or a renaming import in the file may have the type. */
export function mayHoldType(file: SourceFile, name: string): boolean {
  return hasWord(typeDeclarationsIn(file), name) || new RegExp(String.raw`${name}\s+as\s`).test(file.text);
}
