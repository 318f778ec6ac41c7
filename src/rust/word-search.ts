// Finds the files that have a word, which is how a query decides what to parse. The first words are searched for in
// the text; after that an index pays, and keeps the cost of many queries linear.

import { MultiMap } from "./collections.js";
import type { SourceFile } from "./source-file.js";

/** About as many searches as building the index costs. */
const SEARCHES_BEFORE_INDEXING = 60;
const WORDS = /[\w\x80-\uffff]+/g;
const WORD_CHARACTER = /[\w\x80-\uffff]/;

/** Each word of a text once, also from comments and strings. */
export function wordsIn(text: string): Set<string> {
  return new Set(text.match(WORDS));
}

/** Whether the text has the whole word, also in a comment or string. */
export function hasWord(text: string, word: string): boolean {
  for (let at = word ? text.indexOf(word) : -1; at >= 0; at = text.indexOf(word, at + word.length)) {
    if (!WORD_CHARACTER.test(text.charAt(at - 1) + text.charAt(at + word.length))) {
      return true;
    }
  }
  return false;
}

export class WordSearch {
  private readonly answers = new Map<string, SourceFile[]>();
  private index?: MultiMap<string, SourceFile>;

  constructor(readonly files: readonly SourceFile[]) {}

  /** In the order of `files`. Comments and strings count. */
  filesWith(word: string): readonly SourceFile[] {
    const known = this.answers.get(word);
    if (known) {
      return known;
    }
    if (this.answers.size >= SEARCHES_BEFORE_INDEXING) {
      return (this.index ??= this.buildIndex()).get(word);
    }
    const found = this.files.filter(({ text }) => hasWord(text, word));
    this.answers.set(word, found);
    return found;
  }

  private buildIndex(): MultiMap<string, SourceFile> {
    const index = new MultiMap<string, SourceFile>();
    for (const file of this.files) {
      for (const word of wordsIn(file.text)) {
        index.add(word, file);
      }
    }
    return index;
  }
}
