// Which files and macros may hold a `pub use`. Nearly every file has both words, so the lexer says which follow each
// other. Like the word search, this only chooses what to parse, and may find too much.

import { memoize } from "../../memo.js";
import type { Crate } from "../load/crate.js";
import type { DefinitionText } from "../load/macro-definitions.js";
import { offsetsOfToken } from "../load/word-search.js";
import type { SourceFile } from "../syntax/source-file.js";
import { tokenAt, tokenize } from "../syntax/tokens.js";

/** For each `pub use`, the tokens up to its `;`. */
export const reexportTokensIn = memoize(({ text }: SourceFile): Set<string>[] => {
  let end = 0;
  const starts = offsetsOfToken(text, "pub").map((at) => tokenAt(text, at + "pub".length));
  return starts.flatMap((first) => {
    const tokens = new Set<string>();
    // In broken code one may start inside the last, whose text is not read again.
    let token = first?.text === "use" && first.start >= end ? first : undefined;
    for (; token && token.text !== ";"; token = tokenAt(text, token.end)) {
      tokens.add(token.text);
      end = token.end;
    }
    return tokens.size ? [tokens] : [];
  });
});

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
