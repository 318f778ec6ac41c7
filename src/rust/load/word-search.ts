// "This text has the word" is the one filter that decides what is parsed. It knows no grammar, so it may find too
// much, as in a string, and never too little. The parser decides the rest.

import { MultiMap, NONE } from "../../collections.js";
import { getOrMake, memoize } from "../../memo.js";
import type { Span } from "../syntax/facts.js";
import { endOfText } from "../syntax/skeleton/brackets.js";
import type { SourceFile } from "../syntax/source-file.js";
import { inNormalForm, type Token, tokenAt } from "../syntax/tokens.js";
import { hashOf, isWholeWord, WORDS, WordTable } from "./word-table.js";

/** Each word of a text once, also from comments and strings. */
export function wordsIn(text: string): Set<string> {
  return new Set(inNormalForm(text).match(WORDS));
}

/** Whether the text has the whole word, also in a comment or string. */
export function hasWord(text: string, word: string): boolean {
  return indexOfWord(spelledLike(word, text), word, 0) >= 0;
}

function spelledLike(word: string, text: string): string {
  return hasOneSpelling(word) ? text : text.normalize();
}

/** Names are kept in Unicode's normal form, and a text may spell an accent in another way. */
function hasOneSpelling(word: string): boolean {
  for (let at = 0; at < word.length; at++) {
    if (word.charCodeAt(at) > 0x7f) {
      return false;
    }
  }
  return true;
}

export function offsetsOfWord(text: string, word: string): number[] {
  const offsets: number[] = [];
  for (let at = indexOfWord(text, word, 0); at >= 0; at = indexOfWord(text, word, at + word.length)) {
    offsets.push(at);
  }
  return offsets;
}

/** For a word that nearly every file has in another sense: the token after each of its occurrences, by the lexer. */
export function tokensAfter(text: string, word: string): Token[] {
  return offsetsOfWord(text, word).flatMap((at) => tokenAt(text, at + word.length) ?? []);
}

const TEXT_START = /["'/]/g;

/** The offset of the next quote or slash, or else the end of the text. */
function nextMark(text: string, from: number): number {
  TEXT_START.lastIndex = from;
  return TEXT_START.test(text) ? TEXT_START.lastIndex - 1 : text.length;
}

/** Where the word is a token. It is exact, and much quicker than splitting the text into tokens. */
export function offsetsOfToken(text: string, word: string): number[] {
  let [codeStart, codeEnd] = [0, -1];
  return offsetsOfWord(text, word).filter((offset) => {
    while (codeEnd < offset) {
      codeStart = codeEnd < 0 ? 0 : endOfText(text, codeEnd);
      codeEnd = nextMark(text, codeStart);
    }
    return codeStart <= offset;
  });
}

function indexOfWord(text: string, word: string, from: number): number {
  for (let at = word ? text.indexOf(word, from) : -1; at >= 0; at = text.indexOf(word, at + word.length)) {
    if (isWholeWord(text, at, at + word.length)) {
      return at;
    }
  }
  return -1;
}

const LINE_COMMENTS = /(?:\/\/[^\n]*[\n\t ]*)+/y;

/** Docs name many items that their code does not. Strings count as code, as a format string may name a constant. */
function commentsIn(text: string): Span[] {
  const comments: Span[] = [];
  for (let end = 0; end < text.length;) {
    const start = nextMark(text, end);
    LINE_COMMENTS.lastIndex = start;
    const isLine = LINE_COMMENTS.test(text);
    end = isLine ? LINE_COMMENTS.lastIndex : endOfText(text, start);
    // What follows a `/*` that never closes is broken code, and may hold anything.
    if (isLine || (text.startsWith("/*", start) && text.endsWith("*/", end))) {
      comments.push({ start, end });
    }
  }
  return comments;
}

export function withoutComments(text: string): string {
  const comments = commentsIn(text);
  const starts = [0, ...comments.map(({ end }) => end)];
  return starts.map((start, at) => text.slice(start, comments[at]?.start)).join(" ");
}

/** The same as {@link hasWord} outside comments. */
export function containsWord(text: string, word: string): boolean {
  return new Code(spelledLike(word, text)).has(word);
}

interface Source {
  readonly text: string;
  readonly keepsComments?: boolean;
}

/** About as many searches of a text as listing its words costs. */
const SEARCHES_BEFORE_LISTING = 5;

/** Kept with the file, so that the other side, later rounds and later reviews share the work. */
class Code {
  private searches = 0;
  private knownComments?: readonly Span[];
  private knownWords?: WordTable;

  constructor(
    private readonly text: string,
    private readonly keepsComments = false,
  ) {}

  get words(): WordTable {
    return (this.knownWords ??= new WordTable(this.text, this.comments));
  }

  has(word: string): boolean {
    if (this.searches++ < SEARCHES_BEFORE_LISTING) {
      return this.search(word);
    }
    const end = this.words.endOfWordLike(word);
    if (end === undefined) {
      return false;
    }
    const { text } = this;
    return (text.endsWith(word, end) && isWholeWord(text, end - word.length, end)) || this.search(word);
  }

  private search(word: string): boolean {
    let at = indexOfWord(this.text, word, 0);
    for (const { start, end } of at < 0 ? NONE : this.comments) {
      if (at < start) {
        break;
      }
      at = at < end ? indexOfWord(this.text, word, end) : at;
    }
    return at >= 0;
  }

  private get comments(): readonly Span[] {
    return (this.knownComments ??= this.keepsComments ? NONE : commentsIn(this.text));
  }
}

const writtenCodeOf = memoize(({ text, keepsComments }: Source) => new Code(text, keepsComments));
const normalCodeOf = memoize(({ text, keepsComments }: Source) => new Code(text.normalize(), keepsComments));

type CodeLookup = (source: Source) => Code;

function codeFor(word: string): CodeLookup {
  return hasOneSpelling(word) ? writtenCodeOf : normalCodeOf;
}

/** The same as {@link containsWord}, for a text that is searched many times. */
export function mentions(source: Source, word: string): boolean {
  return codeFor(word)(source).has(word);
}

/** Asking each text this often costs about as much as an index of them all. */
const SEARCHES_BEFORE_INDEXING = 200;

/** Finds the texts that have a word. After many searches it makes an index, which keeps the work linear. */
export class WordSearch<File extends Source = SourceFile> {
  private readonly known = new Map<string, readonly File[]>();
  private indexes?: Map<CodeLookup, MultiMap<number, File>>;
  private knownWhole?: WordSearch<{ file: File; text: string }>;

  constructor(readonly files: readonly File[]) {}

  /** In the order of `files`, and outside comments. */
  filesMentioning(word: string): readonly File[] {
    return getOrMake(this.known, word, () => {
      const codeOf = codeFor(word);
      const isIndexed = this.known.size >= SEARCHES_BEFORE_INDEXING;
      const candidates = isIndexed ? this.filesByHash(codeOf).get(hashOf(word)) : this.files;
      return candidates.filter((file) => codeOf(file).has(word));
    });
  }

  private filesByHash(codeOf: CodeLookup): MultiMap<number, File> {
    this.indexes ??= new Map();
    return getOrMake(this.indexes, codeOf, () => {
      const index = new MultiMap<number, File>();
      this.files.forEach((file) => codeOf(file).words.allHashes.forEach((hash) => index.add(hash, file)));
      return index;
    });
  }

  /** The same with comments, which may hold examples. */
  filesWith(word: string): readonly File[] {
    this.knownWhole ??= new WordSearch(
      this.files.map((file) => ({ file, text: file.text, keepsComments: true })),
    );
    return this.knownWhole.filesMentioning(word).map(({ file }) => file);
  }
}
