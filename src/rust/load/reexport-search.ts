// Which files and macros may hold a `pub use`. Nearly every file has both words, so the lexer says which follow each
// other. Like the word search, this only chooses what to parse, and may find too much.

import { memoize } from "../../memo.js";
import type { SourceFile } from "../syntax/source-file.js";
import { type Token, tokenAt, tokenize } from "../syntax/tokens.js";
import type { Crate } from "./crate.js";
import type { DefinitionText } from "./macro-definitions.js";
import type { Module } from "./module.js";
import { mentions, offsetsOfToken } from "./word-search.js";

/** For each `use` after a `pub`, restricted or not, the tokens up to its `;`. */
export const reexportTokensIn = memoize(({ text }: SourceFile): Set<string>[] => {
  // In broken code one may start inside the last, whose text is not read again.
  let end = 0;
  const readUpTo = (last: string, first: Token | undefined): Set<string> => {
    const tokens = new Set<string>();
    for (let token = first; token && !tokens.has(last); token = tokenAt(text, end)) {
      tokens.add(token.text);
      end = token.end;
    }
    return tokens;
  };
  return offsetsOfToken(text, "pub").flatMap((at) => {
    let next = at >= end ? tokenAt(text, at + "pub".length) : undefined;
    if (next?.text === "(") {
      readUpTo(")", next);
      next = tokenAt(text, end);
    }
    return next?.text === "use" ? [readUpTo(";", next)] : [];
  });
});

/** False if code outside the module surely finds nothing under the name there. A prelude's globs lead through many. */
export function mayGiveName(module: Module, name: string): boolean {
  return mayHaveOwnName(module, name) || mayReexportUnnamed(module);
}

/** False if the module surely has no item and no import of the name. */
export function mayHaveOwnName({ file, crate, parent, placement }: Module, name: string): boolean {
  const { definitions } = crate;
  return (
    !parent ||
    !!placement.items ||
    !crate.pkg.workspace.isLazy ||
    mentions(file, name) ||
    definitions.namesMacrosByVariable ||
    definitions.writing(name).size > 0
  );
}

/** By a glob, or by a macro. */
export const mayReexportUnnamed = memoize(
  ({ file, crate }: Module): boolean =>
    reexportTokensIn(file).some((tokens) => tokens.has("*")) ||
    reexportingMacrosOf(crate).some((macro) => mentions(file, macro)),
);

/** The names of the macros that may write a `pub use`: their `use` has something before it in its item. */
export const reexportingMacrosOf = memoize(({ definitions }: Crate): string[] => {
  const reexports = ({ file, body }: DefinitionText): boolean =>
    tokenize(file.text, body).some(
      (token, at, tokens) => token.text === "use" && !";{}]".includes(tokens[at - 1]?.text ?? ";"),
    );
  return [...definitions.writing("use")]
    .filter((macro) => definitions.named(macro).some(reexports))
    .flatMap((macro) => [macro, ...definitions.writing(macro)]);
});
