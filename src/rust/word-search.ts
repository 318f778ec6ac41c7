// Finds the files that have a word, which is how a query decides what to parse. The first words are searched for in
// the text; after that an index pays, and keeps the cost of many queries linear.

import { MultiMap } from "./collections.js";
import { memoize } from "./memo.js";
import type { SourceFile } from "./source-file.js";

/** About as many searches of a file as listing its words costs. */
const SEARCHES_BEFORE_LISTING = 100;
/** With more words than this, going through all files for each would make the work grow with the square of the input. */
const SEARCHES_BEFORE_INDEXING = 300;
const WORDS = /[\w\x80-\uffff]+/g;

function isWordCharacter(code: number): boolean {
  const lowerCase = code | 0x20;
  return (
    (lowerCase >= 0x61 && lowerCase <= 0x7a) ||
    (code >= 0x30 && code <= 0x39) ||
    code === 0x5f ||
    code >= 0x80
  );
}

/** Each word of a text once, also from comments and strings. */
export function wordsIn(text: string): Set<string> {
  return new Set(text.match(WORDS));
}

/** A name as a part of a regular expression. One from broken code, or a glob's `*`, need not be an identifier. */
export function escaped(name: string): string {
  return name.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&");
}

/** Whether the text has the whole word, also in a comment or string. */
export function hasWord(text: string, word: string): boolean {
  for (let at = word ? text.indexOf(word) : -1; at >= 0; at = text.indexOf(word, at + word.length)) {
    if (!isWordCharacter(text.charCodeAt(at - 1)) && !isWordCharacter(text.charCodeAt(at + word.length))) {
      return true;
    }
  }
  return false;
}

/** Kept with the file, so that later reviews which share it do not search it again. */
const searchesIn = memoize<SourceFile, { count: number; words?: Set<string> }>(() => ({ count: 0 }));

function wordsOf(file: SourceFile): Set<string> {
  return (searchesIn(file).words ??= wordsIn(file.text));
}

function fileHasWord(file: SourceFile, word: string): boolean {
  return searchesIn(file).count++ < SEARCHES_BEFORE_LISTING
    ? hasWord(file.text, word)
    : wordsOf(file).has(word);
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
    const found = this.files.filter((file) => fileHasWord(file, word));
    this.answers.set(word, found);
    return found;
  }

  private buildIndex(): MultiMap<string, SourceFile> {
    const index = new MultiMap<string, SourceFile>();
    for (const file of this.files) {
      for (const word of wordsOf(file)) {
        index.add(word, file);
      }
    }
    return index;
  }
}
