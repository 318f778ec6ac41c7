// The `macro_rules!` of a crate, wherever they stand: also in a body, or in another macro. A question about a name asks
// here which macros may write it, and has only their calls expanded.

import { closure, groupBy, type MultiMap } from "../../collections.js";
import { getOrMake, memoize } from "../../memo.js";
import type { Span } from "../syntax/facts.js";
import { ParseLimitError } from "../syntax/parse-limits.js";
import { endOfGroup } from "../syntax/skeleton/brackets.js";
import type { SourceFile } from "../syntax/source-file.js";
import { depthChange, type Token, tokenAt } from "../syntax/tokens.js";
import { offsetsOfToken, tokensAfter, WordSearch } from "./word-search.js";

export interface DefinitionText extends Span {
  /** With its `$`, where the macro around it supplies the name. */
  name: string;
  file: SourceFile;
  /** The rules, without the brackets around them. */
  body: Span;
}

/** In the order of the text. They are found among the tokens, as what is around them need not be items. */
export const definitionsIn = memoize((file: SourceFile): DefinitionText[] => {
  const { text } = file;
  const definitions: DefinitionText[] = [];
  for (const start of offsetsOfToken(text, "macro_rules")) {
    const [, bang, first, second, third] = tokensFrom(text, start, 5);
    const [name, open] = first?.text === "$" ? [`$${second?.text}`, third] : [first?.text, second];
    if (bang?.text !== "!" || !name || !open || depthChange(open) <= 0) {
      continue;
    }
    const end = endOfRules(text, open.start);
    const body = { start: open.end, end: end === undefined ? text.length : end - 1 };
    definitions.push({ name, file, start, end: body.end + 1, body });
    if (end === undefined) {
      break;
    }
  }
  return definitions;
});

function endOfRules(text: string, open: number): number | undefined {
  try {
    return endOfGroup(text, open, 0);
  } catch (error) {
    if (error instanceof ParseLimitError) {
      return undefined;
    }
    throw error;
  }
}

export function tokensFrom(text: string, start: number, count: number): Token[] {
  const tokens: Token[] = [];
  for (let token = tokenAt(text, start); token && tokens.push(token) < count;) {
    token = tokenAt(text, token.end);
  }
  return tokens;
}

export class DefinitionIndex {
  private readonly byName: MultiMap<string, DefinitionText>;
  private readonly bodies: WordSearch<{ name: string; text: string }>;
  private readonly writers = new Map<string, ReadonlySet<string>>();
  private readonly otherNames = new Map<string, string[]>();
  private renamings?: ReadonlySet<string>;
  /** Some macro defines another whose name it is given, which this index therefore lacks. */
  readonly namesMacrosByVariable: boolean;

  constructor(readonly search: WordSearch) {
    const definitions = search.files.flatMap(definitionsIn);
    this.byName = groupBy(definitions, ({ name }) => name);
    this.bodies = new WordSearch(
      definitions.map(({ name, file, body }) => ({ name, text: file.slice(body) })),
    );
    this.namesMacrosByVariable = definitions.some(({ name }) => name.startsWith("$"));
  }

  /** In any scope. */
  named(name: string): readonly DefinitionText[] {
    return this.byName.get(name);
  }

  /** The names of the macros whose expansion may hold the word although their input does not. */
  writing(word: string): ReadonlySet<string> {
    const direct = (written: string): string[] =>
      this.bodies.filesMentioning(written).map(({ name }) => name);
    return getOrMake(
      this.writers,
      word,
      () => new Set(closure(direct(word), (macro) => [...direct(macro), ...this.renamingsOf(macro)])),
    );
  }

  /** Whether some definition may go by the name with no import to say so. */
  mayGoBy(name: string): boolean {
    this.renamings ??= new Set([...this.byName.keys()].flatMap((macro) => this.renamingsOf(macro)));
    return this.namesMacrosByVariable || this.named(name).length > 0 || this.renamings.has(name);
  }

  /** What follows the name and `as` in its own file. Imports cannot be asked, since they are read by the help of this. */
  renamingsOf(macro: string): readonly string[] {
    return getOrMake(this.otherNames, macro, () =>
      [...new Set(this.named(macro).map(({ file }) => file))].flatMap(({ text }) =>
        tokensAfter(text, macro).flatMap(
          (next) => (next.text === "as" && tokenAt(text, next.end)?.text) || [],
        ),
      ),
    );
  }
}
