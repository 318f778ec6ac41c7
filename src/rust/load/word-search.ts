// "This text has the word" is the one filter that decides what is parsed. It knows no grammar, so it may find too
// much, as in a string, and never too little. The parser decides the rest.

import { MultiMap } from "../../collections.js";
import { getOrMake, memoize } from "../../memo.js";
import { endOfText } from "../syntax/skeleton/brackets.js";
import type { SourceFile } from "../syntax/source-file.js";
import { inNormalForm, type Token, tokenAt } from "../syntax/tokens.js";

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

/** Names are kept in Unicode's normal form, and a text may spell an accent in another way. */
function spelledLike(word: string, text: string): string {
  for (let at = 0; at < word.length; at++) {
    if (word.charCodeAt(at) > 0x7f) {
      return text.normalize();
    }
  }
  return text;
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

/** Docs name many items that their code does not. Strings stay, as a format string may name a constant. */
function withoutComments(text: string): string {
  let [code, from] = ["", 0];
  for (let at = 0; at < text.length;) {
    TEXT_START.lastIndex = at;
    const mark = TEXT_START.test(text) ? TEXT_START.lastIndex - 1 : text.length;
    at = endOfText(text, mark);
    // What follows a `/*` that never closes is broken code, and may hold anything.
    if (text.startsWith("//", mark) || (text.startsWith("/*", mark) && text.endsWith("*/", at))) {
      code += `${text.slice(from, mark)} `;
      from = at;
    }
  }
  return code + text.slice(from);
}

/** The same as {@link hasWord} outside comments. */
export function containsWord(text: string, word: string): boolean {
  return hasWord(text, word) && hasWord(withoutComments(text), word);
}

interface Source {
  readonly text: string;
  readonly keepsComments?: boolean;
}

/** About as many searches of a text as listing its words costs. */
const SEARCHES_BEFORE_LISTING = 10;

/** Kept with the file, so that the other side, later rounds and later reviews share the work. */
class Code {
  private searches = 0;
  private knownText?: string;
  private knownWords?: ReadonlySet<string>;

  constructor(private readonly source: Source) {}

  get words(): ReadonlySet<string> {
    return (this.knownWords ??= wordsIn(this.text));
  }

  has(word: string): boolean {
    if (this.searches++ >= SEARCHES_BEFORE_LISTING) {
      return this.words.has(word);
    }
    return (this.knownText !== undefined || hasWord(this.source.text, word)) && hasWord(this.text, word);
  }

  private get text(): string {
    const { text, keepsComments } = this.source;
    return (this.knownText ??= keepsComments ? text : withoutComments(text));
  }
}

const codeOf = memoize((source: Source) => new Code(source));

/** The same as {@link containsWord}, for a text that is searched many times. */
export function mentions(source: Source, word: string): boolean {
  return codeOf(source).has(word);
}

/** Asking each text this often costs about as much as an index of them all. */
const SEARCHES_BEFORE_INDEXING = 200;

/** Finds the texts that have a word. After many searches it makes an index, which keeps the work linear. */
export class WordSearch<File extends Source = SourceFile> {
  private readonly known = new Map<string, readonly File[]>();
  private index?: MultiMap<string, File>;
  private knownWhole?: WordSearch<{ file: File; text: string }>;

  constructor(readonly files: readonly File[]) {}

  /** In the order of `files`, and outside comments. */
  filesMentioning(word: string): readonly File[] {
    if (this.known.size < SEARCHES_BEFORE_INDEXING) {
      return getOrMake(this.known, word, () => this.files.filter((file) => mentions(file, word)));
    }
    if (!this.index) {
      const index = (this.index = new MultiMap<string, File>());
      this.files.forEach((file) => codeOf(file).words.forEach((each) => index.add(each, file)));
    }
    return this.index.get(word);
  }

  /** The same with comments, which may hold examples. */
  filesWith(word: string): readonly File[] {
    this.knownWhole ??= new WordSearch(
      this.files.map((file) => ({ file, text: file.text, keepsComments: true })),
    );
    return this.knownWhole.filesMentioning(word).map(({ file }) => file);
  }
}
