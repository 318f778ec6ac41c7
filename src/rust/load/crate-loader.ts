// Decides what a crate must parse and expand before it can answer a question about a name. It goes by the outline of
// each text, so that a type which a hundred files use costs only the few files that have an impl for it.

import { memoize } from "../../memo.js";
import type { SourceFile } from "../syntax/source-file.js";
import { containsWord } from "../syntax/tokens.js";
import type { CallIndex } from "./call-index.js";
import type { Crate } from "./crate.js";
import type { DefinitionText } from "./definition-index.js";
import type { ItemCall } from "./item-calls.js";
import { isStandardMacro } from "./macros.js";
import type { Module } from "./module.js";
import { outlineOf } from "./outline.js";
import { mayMean, type SoughtName } from "./sought-name.js";
import { hasWord, WordSearch } from "./word-search.js";

/** The part of an outline in which a name is looked for. */
export type NamingPlace = "naming" | "foreignNaming" | "blanketNaming";

/** Where a mention counts: in a type's fields, a trait, a constant, code that may hide an impl, or anywhere. */
export type MentionPlace = keyof typeof KEYWORDS | "hidden impls" | "anywhere";

const KEYWORDS = { fields: ["struct", "enum", "union"], traits: ["trait"], constants: ["const", "static"] };

export type TraitKind = "all" | "with blanket impls";

interface Mentions {
  files: readonly SourceFile[];
  expansions: Module[];
}

type Text = { readonly text: string };

const bodyOf = memoize(({ file, body }: DefinitionText): Text => ({ text: file.slice(body) }));

const sourceOf = memoize((call: ItemCall): Text => ({ text: call.sourceText }));

export class CrateLoader {
  private readonly asked = new Set<string>();
  private knownFilesWithTraits?: WordSearch;
  private readonly callers = new Map<string, readonly SourceFile[]>();
  private readonly mentions = new Map<string, Mentions>();

  constructor(
    private readonly crate: Crate,
    private readonly calls: CallIndex,
  ) {}

  /** All that has the word in such a place, or calls a macro which may write it there. */
  loadMentions(sought: SoughtName, place: MentionPlace): Mentions {
    const question = questionAbout(sought, place);
    const found = this.mentions.get(question) ?? this.findMentions(sought, place);
    this.mentions.set(question, found);
    return found;
  }

  /** All that may have an impl for the name or of it, or give it another name. */
  loadNaming(sought: SoughtName, place: NamingPlace): void {
    const { name } = sought;
    this.loadOnce(questionAbout(sought, place), () => {
      const files = this.crate.tree.isLoaded
        ? []
        : this.thatMayMean(sought, this.crate.search.filesWith(name));
      this.loadDeclaring(name, ["impl", "type", "as"], files, (source) =>
        hasWord(outlineOf(source)[place], name),
      );
    });
  }

  /** All that may declare a trait with a function of this name. `which` leaves out traits by their names. */
  loadTraitsWith(name: string, which: TraitKind): void {
    // A macro's definition has a variable in the place of the name.
    const isWanted = (trait: string): boolean =>
      which === "all" || !/^\w+$/.test(trait) || this.crate.blanketImplsOfTraitNamed(trait).length > 0;
    const declaresIt = (source: Text): boolean => outlineOf(source).traitsWith(name).some(isWanted);
    this.loadOnce(`traits ${which} ${name}`, () => {
      const files = this.crate.tree.isLoaded ? [] : this.filesWithTraits.filesWith(name);
      this.loadDeclaring(name, KEYWORDS.traits, files, declaresIt);
    });
  }

  /** Every method's name is looked for in traits, and most files have none. */
  private get filesWithTraits(): WordSearch {
    const { search, definitions } = this.crate;
    if (definitions.namesMacrosByVariable) {
      return search;
    }
    if (!this.knownFilesWithTraits) {
      const words = ["trait", ...definitions.writing("trait")];
      const files = new Set(words.flatMap((word) => this.crate.filesMentioning(word)));
      this.knownFilesWithTraits = new WordSearch(search.files.filter((file) => files.has(file)));
    }
    return this.knownFilesWithTraits;
  }

  private loadOnce(question: string, load: () => void): void {
    if (!this.asked.has(question)) {
      this.asked.add(question);
      load();
    }
  }

  /** A macro's name may be a common word, such as `join`. */
  private filesCalling(macro: string): readonly SourceFile[] {
    const files =
      this.callers.get(macro) ??
      this.crate.filesMentioning(macro).filter((file) => outlineOf(file).mayCall(macro));
    this.callers.set(macro, files);
    return files;
  }

  private thatMayMean(sought: SoughtName, files: readonly SourceFile[]): SourceFile[] {
    return files.filter((file) => mayMean(file, sought, this.crate.tree));
  }

  private findMentions(sought: SoughtName, place: MentionPlace): Mentions {
    const word = sought.name;
    const mentioning = this.thatMayMean(sought, this.crate.filesMentioning(word));
    if (place !== "hidden impls" && place !== "anywhere") {
      return this.loadDeclaring(word, KEYWORDS[place], mentioning, (source) =>
        hasWord(outlineOf(source)[place], word),
      );
    }
    const macros = [...this.crate.definitions.writing(word)];
    const isInPlace = (source: Text): boolean => place === "anywhere" || mayHideImplFor(word, source);
    const hasIt = (source: Text): boolean =>
      (containsWord(source.text, word) && isInPlace(source)) ||
      macros.some((macro) => containsWord(source.text, macro));
    return this.load(word, mentioning.filter(isInPlace), macros, hasIt);
  }

  /** Besides a text that passes the test, one may do it through a macro that writes one of the keywords. */
  private loadDeclaring(
    word: string,
    keywords: readonly string[],
    among: readonly SourceFile[],
    test: (source: Text) => boolean,
  ): Mentions {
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
    const isWanted = (source: Text): boolean =>
      mayDoIt(source) || macros.some((macro) => hasWord(source.text, macro));
    const isWantedCall = (call: ItemCall): boolean =>
      macros.includes(call.fact.name) || isWanted(sourceOf(call));
    return this.load(word, among.filter(mayDoIt), macros, isWanted, isWantedCall);
  }

  private load(
    word: string,
    files: readonly SourceFile[],
    macros: readonly string[],
    isWanted: (expansion: Text) => boolean,
    isWantedCall: (call: ItemCall) => boolean = () => true,
  ): Mentions {
    const { crate } = this;
    for (const file of new Set([...files, ...macros.flatMap((macro) => this.filesCalling(macro))])) {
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
    return { files, expansions: found };
  }
}

function questionAbout({ name, home, isPrivate }: SoughtName, place: string): string {
  return `${place} ${name} ${home?.path} ${isPrivate}`;
}

/** Whether the text may implement a trait for the name in a way that we cannot read: by a macro, or in broken code. */
export function mayHideImplFor(name: string, source: Text): boolean {
  const outline = outlineOf(source);
  return (
    source.text.includes("macro_rules") ||
    hasWord(outline.naming, name) ||
    outline.calls.some((call) => !isStandardMacro(call.name) && hasWord(call.input, name))
  );
}
