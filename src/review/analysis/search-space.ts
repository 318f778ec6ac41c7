// Where a change to one module can be felt, and quick tests on a file's text for what it may declare. They err on the
// side of yes, and spare the parser nearly all files.

import { MultiMap } from "../../collections.js";
import { memoize } from "../../memo.js";
import { folderOf } from "../../rust/cargo/paths.js";
import type { Module } from "../../rust/load/module.js";
import { outlineOf } from "../../rust/load/outline.js";
import { escaped, hasWord, WordSearch } from "../../rust/load/word-search.js";
import type { Workspace } from "../../rust/load/workspace.js";
import type { SourceFile } from "../../rust/syntax/source-file.js";
import { containsWord, isCapitalised } from "../../rust/syntax/tokens.js";
import { type Change, writtenModulesAt } from "./change.js";
import { type Part, partsOf } from "./parts.js";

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
    const users = [...change.reviewed].filter((user) => !pkg || user === pkg || change.head.uses(user, pkg));
    return users.map((user) => user.searchUnder(""));
  }
  if (kind === "loose") {
    const sources = pkg?.manifest ? /^(.*?\/)??src(?=\/)/.exec(root.file.path)?.[0] : "";
    return pkg ? [pkg.searchUnder(sources ?? folderOf(root.file.path))] : [];
  }
  const crate = writtenModulesAt(change.head, root.file.path)[0]?.crate;
  return crate ? [crate.search] : [];
}

/** The files that may declare a type, trait or alias with the name. */
export function filesByTypeName(search: WordSearch, name: string): SourceFile[] {
  // Most words of a function are lower case, and are not worth a search each.
  const files = isCapitalised(name) ? search.filesWith(name) : filesWithLowerCaseTypes(search);
  return files.filter((file) => outlineOf(file).typeNames.has(name));
}

const filesWithLowerCaseTypes = memoize((search: WordSearch) =>
  search.files.filter(({ text }) => /\bstruct [a-z_]\w* ?[{(<]/.test(text)),
);

/** Whether the file may declare a function with the name, and with the word in its signature. */
export function declaresFunction(file: SourceFile, name: string, word: string): boolean {
  return signaturesIn(file)
    .get(name)
    .some((signature) => hasWord(signature, word));
}

const signaturesIn = memoize(({ text }: SourceFile) => {
  const byName = new MultiMap<string, string>();
  for (const { 1: name = "", index } of text.matchAll(/\bfn\s+(?:r#)?([\w\x80-\uffff]+)/g)) {
    const body = text.indexOf("{", index);
    byName.add(name, text.slice(index, body < 0 ? undefined : body));
  }
  return byName;
});

const callsIn = memoize<WordSearch, Map<string, boolean>>(() => new Map());

/** Whether the files may have called a method with the name at the base, on anything but plain `self`. */
export function mayHaveCalled(search: WordSearch, name: string, { base }: Change): boolean {
  const call = new RegExp(String.raw`\.(?<!\bself\.)\s*${escaped(name)}\b`);
  const didCall = ({ path }: SourceFile): boolean => call.test(base?.file(path)?.text ?? "");
  const answer = callsIn(search).get(name) ?? search.filesWith(name).some(didCall);
  callsIn(search).set(name, answer);
  return answer;
}

export function mayImplement(file: SourceFile, trait: string): boolean {
  return hasWord(implHeadersIn(file), trait);
}

const implHeadersIn = memoize(({ text }: SourceFile) => text.match(/\bimpl\b[^{;]*/g)?.join(";") ?? "");

/** The fields and methods that a text reaches from `self`: `first` as in `self.a`, `further` as in `self.a.b`. */
export const membersUsedIn = memoize(({ text }: { readonly text: string }) => {
  const members = { first: new Set<string>(), further: new Set<string>() };
  for (const chain of new Set(text.match(/\bself(?:\s*\.\s*[\w\x80-\uffff]+)+/g))) {
    const [, first = "", ...further] = chain.split(/\s*\.\s*/);
    members.first.add(first);
    further.forEach((name) => members.further.add(name));
  }
  return members;
});

/** Whether a field, an alias or a renaming import in the file may have the type. */
export function mayHoldType(file: SourceFile, name: string): boolean {
  const outline = outlineOf(file);
  return hasWord(outline.types, name) || outline.renamed.includes(name);
}

const searchOfParts = memoize(
  (module: Module) =>
    new WordSearch(partsOf(module).map((part) => ({ part, text: `${part.signature}\n${part.text}` }))),
);

/** The parts of a file that have the word, and those that its macro calls write if one of the calls has it. */
export function partsNaming(word: string, workspace: Workspace, path: string): Part[] {
  const naming = (modules: readonly Module[]): Part[] =>
    modules
      .flatMap((module) => searchOfParts(module).filesWith(word))
      .flatMap(({ part, text }) => (containsWord(text, word) ? part : []));
  const isInCode = containsWord(workspace.file(path)?.text ?? "", word);
  const written = isInCode ? naming(writtenModulesAt(workspace, path)) : [];
  const call = written.find(({ kind }) => kind === "macro-call");
  return call ? naming(call.module.crate.modulesWithWordsIn(call.module.file, [word])) : written;
}
