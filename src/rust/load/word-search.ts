// Finds the files that have a word, which is how a query decides what to parse. The first words are searched for in
// the text. After that a filter rules out most files at once, and in the end an index keeps many queries linear.

import { MultiMap } from "../../collections.js";
import { memoize } from "../../memo.js";
import type { SourceFile } from "../syntax/source-file.js";

/** About as many searches of a text as making its filter costs. */
const SEARCHES_BEFORE_FILTERING = 16;
const HASH_FACTOR = 0x9e3779b1 | 0;
const WORDS = /[\w\x80-\uffff]+/g;

const IS_WORD_CHARACTER = Uint8Array.from({ length: 0x80 }, (_, code) =>
  Number(/\w/.test(String.fromCharCode(code))),
);

function isWordCharacter(code: number): boolean {
  return code >= 0x80 || IS_WORD_CHARACTER[code] === 1;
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
  return indexOfWord(text, word, 0) >= 0;
}

export function offsetsOfWord(text: string, word: string): number[] {
  const offsets: number[] = [];
  for (let at = indexOfWord(text, word, 0); at >= 0; at = indexOfWord(text, word, at + word.length)) {
    offsets.push(at);
  }
  return offsets;
}

function indexOfWord(text: string, word: string, from: number): number {
  for (let at = word ? text.indexOf(word, from) : -1; at >= 0; at = text.indexOf(word, at + word.length)) {
    const end = at + word.length;
    // Reading past either end of a string makes V8 throw the optimised function away.
    const startsWord = at === 0 || !isWordCharacter(text.charCodeAt(at - 1));
    if (startsWord && (end === text.length || !isWordCharacter(text.charCodeAt(end)))) {
      return at;
    }
  }
  return -1;
}

/** A bit for the hash of each word in a text. A bit that is not set shows that the text lacks the word. */
class WordFilter {
  private readonly bits: Uint8Array;
  private readonly shift: number;

  constructor(text: string) {
    // About a hundred bits for each distinct word, so that few texts are searched in vain.
    const shift = Math.clz32(Math.max(text.length, 256)) - 2;
    const bits = new Uint8Array(2 ** (32 - shift - 3));
    // This loop sees every character, so it makes no calls.
    for (let at = 0, hash = 0, { length } = text; at <= length; at++) {
      const code = at < length ? text.charCodeAt(at) : 0;
      if (code >= 0x80 || IS_WORD_CHARACTER[code] === 1) {
        hash = Math.imul(hash ^ (code << 1), HASH_FACTOR) | 1;
      } else if (hash) {
        const bit = hash >>> shift;
        bits[bit >> 3] = (bits[bit >> 3] as number) | (1 << (bit & 7));
        hash = 0;
      }
    }
    this.bits = bits;
    this.shift = shift;
  }

  mayHave(hash: number): boolean {
    const bit = hash >>> this.shift;
    return ((this.bits[bit >> 3] as number) & (1 << (bit & 7))) !== 0;
  }
}

/** As the filter makes it. Never 0, which stands for no word. */
function hashOf(word: string): number {
  let hash = 0;
  for (let at = 0; at < word.length; at++) {
    hash = Math.imul(hash ^ (word.charCodeAt(at) << 1), HASH_FACTOR) | 1;
  }
  return hash;
}

interface Source {
  readonly text: string;
}

/** Kept with the file, so that the other side, later rounds and later reviews need not make it again. */
const searchesIn = memoize<Source, { count: number; filter?: WordFilter }>(() => ({ count: 0 }));

function sourceHasWord(source: Source, word: string, hash: number): boolean {
  const searches = searchesIn(source);
  if (searches.count++ === SEARCHES_BEFORE_FILTERING) {
    searches.filter = new WordFilter(source.text);
  }
  return (searches.filter?.mayHave(hash) ?? true) && hasWord(source.text, word);
}

export class WordSearch<File extends Source = SourceFile> {
  private readonly answers = new Map<string, File[]>();
  private characters?: number;
  private index?: MultiMap<string, File>;

  constructor(readonly files: readonly File[]) {}

  /** In the order of `files`. Comments and strings count. */
  filesWith(word: string): readonly File[] {
    const known = this.answers.get(word);
    if (known) {
      return known;
    }
    if (this.paysToIndex) {
      return (this.index ??= this.buildIndex()).get(word);
    }
    const hash = hashOf(word);
    const found = this.files.filter((file) => sourceHasWord(file, word, hash));
    this.answers.set(word, found);
    return found;
  }

  /** Asking a file's filter costs about what indexing four of its characters does. */
  private get paysToIndex(): boolean {
    this.characters ??= this.files.reduce((sum, { text }) => sum + text.length, 0);
    return 4 * this.answers.size * this.files.length > this.characters;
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
