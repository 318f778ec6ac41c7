// "This text has the word" is the one filter that decides what is parsed. It knows no grammar, so it may find too
// much, as in a string, and never too little. The parser decides the rest.

import { MultiMap } from "../../collections.js";
import { getOrMake } from "../../memo.js";
import { endOfText } from "../syntax/skeleton/brackets.js";
import type { SourceFile } from "../syntax/source-file.js";
import { inNormalForm } from "../syntax/tokens.js";

/** Past ASCII, code has only the letters of names and five kinds of white space. */
const WORDS = /[\w\x80-\x84\x86-\u200d\u2010-\u2027\u202a-\uffff]+/g;
const CONTINUES_WORD = new RegExp(WORDS.source);

/** Each word of a text once, also from comments and strings. */
export function wordsIn(text: string): Set<string> {
  return new Set(inNormalForm(text).match(WORDS));
}

/** Whether the text has the whole word, also in a comment or string. */
export function hasWord(text: string, word: string): boolean {
  return indexOfWord(spelledLike(word, text), word, 0) >= 0;
}

/** A quote or a star before the word could end a string or block comment that the `//` is in. */
const IN_COMMENT_LINE = /(?<=(?:^|\n)[ \t]*\/\/[^"*\n]{0,200})/y;

/** The same without the lines that are comments, as docs name many items that the code beside them does not. */
export function containsWord(written: string, word: string): boolean {
  const text = spelledLike(word, written);
  for (let at = indexOfWord(text, word, 0); at >= 0; at = indexOfWord(text, word, at + word.length)) {
    IN_COMMENT_LINE.lastIndex = at;
    if (!IN_COMMENT_LINE.test(text)) {
      return true;
    }
  }
  return false;
}

/** Names are kept in Unicode's normal form, and a text may spell an accent in another way. */
function spelledLike(word: string, text: string): string {
  return /^\w*$/.test(word) ? text : text.normalize();
}

export function offsetsOfWord(text: string, word: string): number[] {
  const offsets: number[] = [];
  for (let at = indexOfWord(text, word, 0); at >= 0; at = indexOfWord(text, word, at + word.length)) {
    offsets.push(at);
  }
  return offsets;
}

const TEXT_START = /["'/]|$/g;

/** Where the word is a token. It is exact, and much quicker than splitting the text into tokens. */
export function offsetsOfToken(text: string, word: string): number[] {
  let [codeStart, codeEnd] = [0, -1];
  return offsetsOfWord(text, word).filter((offset) => {
    while (codeEnd < offset) {
      codeStart = TEXT_START.lastIndex = codeEnd < 0 ? 0 : endOfText(text, codeEnd);
      codeEnd = TEXT_START.exec(text)?.index ?? text.length;
    }
    return codeStart <= offset;
  });
}

function indexOfWord(text: string, word: string, from: number): number {
  for (let at = word ? text.indexOf(word, from) : -1; at >= 0; at = text.indexOf(word, at + word.length)) {
    if (!CONTINUES_WORD.test(text.charAt(at - 1) + text.charAt(at + word.length))) {
      return at;
    }
  }
  return -1;
}

/** About as many searches of the texts as indexing them costs. */
const SEARCHES_BEFORE_INDEXING = 150;

/** Finds the texts that have a word. After many searches it makes an index, which keeps the work linear. */
export class WordSearch<File extends { readonly text: string } = SourceFile> {
  private readonly answers = new Map<string, readonly File[]>();
  private readonly answersForCode = new Map<string, readonly File[]>();
  private index?: MultiMap<string, File>;

  constructor(readonly files: readonly File[]) {}

  /** In the order of `files`. Comments and strings count. */
  filesWith(word: string): readonly File[] {
    if (this.answers.size >= SEARCHES_BEFORE_INDEXING) {
      return (this.index ??= this.buildIndex()).get(word);
    }
    return getOrMake(this.answers, word, () => this.files.filter(({ text }) => hasWord(text, word)));
  }

  /** The same without the lines that are comments. */
  filesMentioning(word: string): readonly File[] {
    return getOrMake(this.answersForCode, word, () =>
      this.filesWith(word).filter(({ text }) => containsWord(text, word)),
    );
  }

  private buildIndex(): MultiMap<string, File> {
    const index = new MultiMap<string, File>();
    for (const file of this.files) {
      for (const word of wordsIn(file.text)) {
        index.add(word, file);
      }
    }
    return index;
  }
}
