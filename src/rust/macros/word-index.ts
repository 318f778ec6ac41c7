// Finds the files that mention an identifier. A small change asks for a few names, and scanning the texts is cheapest.
// A whole crate asks for thousands, so after some scans an index takes over, which keeps the cost linear.

import { MultiMap } from "../collections.js";
import type { SourceFile } from "../source-file.js";
import { containsWord } from "../tokens.js";

const WORD = /[A-Za-z_\x80-\uffff][\w\x80-\uffff]*/g;
const SCANS_BEFORE_INDEXING = 100;

/** Those in comments and strings too. */
export function wordsIn(text: string): Set<string> {
  return new Set(text.match(WORD));
}

export class WordSearch {
  private readonly answers = new Map<string, readonly SourceFile[]>();
  private index?: MultiMap<string, SourceFile>;

  constructor(private readonly files: readonly SourceFile[]) {}

  filesMentioning(word: string): readonly SourceFile[] {
    const found =
      this.answers.get(word) ?? this.candidates(word).filter(({ text }) => containsWord(text, word));
    this.answers.set(word, found);
    return found;
  }

  private candidates(word: string): readonly SourceFile[] {
    if (!this.index && this.answers.size >= SCANS_BEFORE_INDEXING) {
      const index = (this.index = new MultiMap());
      for (const file of this.files) {
        wordsIn(file.text).forEach((known) => index.add(known, file));
      }
    }
    return this.index?.get(word) ?? this.files;
  }
}
