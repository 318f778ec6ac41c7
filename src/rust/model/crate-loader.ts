// Decides what a crate must parse and expand before it can answer a question about a name. It goes by the outline of
// each text, so that a type which a hundred files use costs only the few files that have an impl for it.

import { memoize } from "../memo.js";
import type { DefinitionText } from "../macros/definition-index.js";
import { outlineOf } from "../outline.js";
import type { SourceFile } from "../source-file.js";
import { containsWord } from "../tokens.js";
import { hasWord } from "../word-search.js";
import type { CallIndex } from "./call-index.js";
import type { Crate } from "./crate.js";
import type { ItemCall } from "./item-calls.js";
import type { Module } from "./module.js";

/** The part of an outline in which a name is looked for. */
export type NamingPlace = "naming" | "blanketNaming";

type Text = { readonly text: string };

const bodyOf = memoize(({ file, body }: DefinitionText): Text => ({ text: file.slice(body) }));

export class CrateLoader {
  private readonly asked = new Set<string>();
  private readonly mentions = new Map<string, Module[]>();
  private filesWithTraits?: readonly SourceFile[];

  constructor(
    private readonly crate: Crate,
    private readonly calls: CallIndex,
  ) {}

  /** All that has the word, or calls a macro which may write it. Gives the expansions among that. */
  loadMentions(word: string): Module[] {
    let found = this.mentions.get(word);
    if (!found) {
      const macros = [...this.crate.definitions.writing(word)];
      const hasIt = ({ text }: Text): boolean => [word, ...macros].some((each) => containsWord(text, each));
      found = this.load(word, this.crate.filesMentioning(word), macros, hasIt);
      this.mentions.set(word, found);
    }
    return found;
  }

  /** All that may have an impl for the name or of it, or give it another name. */
  loadNaming(name: string, place: NamingPlace): void {
    this.loadOnce(`${place} ${name}`, name, ["impl", "type", "as"], (source) =>
      hasWord(outlineOf(source)[place], name),
    );
  }

  /** All that may declare a trait with a function of this name. */
  loadTraitsWith(name: string): void {
    const { crate } = this;
    const declaresIt = (source: Text): boolean => outlineOf(source).traitsWith(name).length > 0;
    // A review asks this for every method, and few files have a trait.
    this.filesWithTraits ??= crate.filesMentioning("trait");
    const among = crate.definitions.writing("trait").size ? undefined : this.filesWithTraits;
    this.loadOnce(`trait ${name}`, name, ["trait"], declaresIt, among);
  }

  /** Besides a text that passes the test, one may do it through a macro that writes one of the keywords. */
  private loadOnce(
    question: string,
    word: string,
    keywords: readonly string[],
    test: (source: Text) => boolean,
    among?: readonly SourceFile[],
  ): void {
    if (this.asked.has(question)) {
      return;
    }
    this.asked.add(question);
    const { definitions } = this.crate;
    const mayWriteKeyword = (macro: string): boolean =>
      definitions.named(macro).length
        ? keywords.some((keyword) => definitions.writing(keyword).has(macro))
        : definitions.namesMacrosByVariable;
    const mayDoIt = (source: Text): boolean =>
      hasWord(source.text, word) &&
      (test(source) ||
        outlineOf(source).calls.some((call) => mayWriteKeyword(call.name) && hasWord(call.input, word)));
    const doers = [...definitions.writing(word)].filter((macro) =>
      definitions.named(macro).map(bodyOf).some(mayDoIt),
    );
    const macros = [...new Set(doers.flatMap((macro) => [macro, ...definitions.writing(macro)]))];
    const files = this.crate.tree.isLoaded
      ? []
      : (among ?? this.crate.search.filesWith(word)).filter(mayDoIt);
    const isWanted = (source: Text): boolean =>
      mayDoIt(source) || macros.some((macro) => hasWord(source.text, macro));
    const isWantedCall = (call: ItemCall): boolean =>
      macros.includes(call.fact.name) || isWanted({ text: call.sourceText });
    this.load(word, files, macros, isWanted, isWantedCall);
  }

  private load(
    word: string,
    files: readonly SourceFile[],
    macros: readonly string[],
    isWanted: (expansion: Text) => boolean,
    isWantedCall: (call: ItemCall) => boolean = () => true,
  ): Module[] {
    const { crate } = this;
    for (const file of new Set([...files, ...macros.flatMap((macro) => crate.filesMentioning(macro))])) {
      crate.tree.modulesIn(file);
    }
    const found: Module[] = [];
    const seen = new Set<ItemCall>();
    // An expansion that is parsed may bring further calls.
    for (let before = -1; before < seen.size;) {
      before = seen.size;
      for (const call of this.calls.mayWrite(word).filter((each) => !seen.has(each))) {
        seen.add(call);
        const expansions = isWantedCall(call)
          ? (call.expansions?.filter(({ file }) => isWanted(file)) ?? [])
          : [];
        expansions.forEach((expansion) => expansion.load());
        found.push(...expansions);
      }
    }
    return found;
  }
}
