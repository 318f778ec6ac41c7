// Hands the skeleton's parser one token at a time, and makes its nodes. It does not split a text beforehand, as
// `tokenize` does, since the parser leaps over most of it.

import { SyntaxNode, type Source } from "../node.js";
import { endOfGroup, endOfText } from "./brackets.js";

/** The text is broken, or has syntax that is left to tree-sitter. */
export class NotPlain extends Error {}

/** Making an error records the stack, which costs more than parsing a small text. */
const NOT_PLAIN = new NotPlain();

/** Far below the limits of a parse, which tree-sitter's path then applies. */
const DEEPEST_NESTING = 100;

const GAP = /(?:[ \t\n\r]+|\/\/[^\n]*)*/y;
/** A word or number, a string's prefix with its quote, a lifetime, or punctuation. `>>` is two tokens. */
const TOKEN = /[bc]?r#*"|(?:r#)?\w+|'\w+(?!['\w])|::|->|\.{3}|[!-~]/y;

const WORD = /\w/;
const SPACE = /[ \t\n\r]/;
const ALONE = /[()[\]{}<>,;&=+!*]/;
/** A word before one of these may be the prefix of a string or of a raw name. */
const AFTER_PREFIX = /["#]/;
/** For each ASCII character, the pattern above that it matches. */
const KINDS = Array.from({ length: 0x80 }, (_, code) =>
  [WORD, SPACE, ALONE, AFTER_PREFIX].find((kind) => kind.test(String.fromCharCode(code))),
);

const KEYWORDS = new Set(
  `as async await break const continue crate dyn else enum extern false fn for if impl in let loop match mod move mut
  pub ref return self static struct super trait true type unsafe use where while`.split(/\s+/),
);

export class Scanner {
  /** Empty at the end of the text. A string or a character is its quote alone. */
  token = "";
  /** Offsets in `text`, and not in the file. */
  start = 0;
  previousEnd = 0;
  readonly text: string;
  private end = 0;
  private depth = 0;

  constructor(private readonly source: Source) {
    this.text = source.text;
    this.next();
  }

  next(): void {
    const { text } = this;
    this.previousEnd = this.end;
    const at = (this.start = startOfToken(text, this.end));
    const end = endOfPlainToken(text, at);
    if (end > at) {
      this.token = text.slice(at, end);
      this.end = end;
    } else {
      this.readOtherToken(at);
    }
  }

  private readOtherToken(at: number): void {
    const { text } = this;
    TOKEN.lastIndex = at;
    this.end = TOKEN.test(text) ? TOKEN.lastIndex : at;
    if (this.end === at && at < text.length) {
      this.giveUp();
    }
    const last = text[this.end - 1];
    if (this.end > at && (last === '"' || last === "'")) {
      this.token = last;
      this.end = endOfText(text, this.end - 1);
    } else {
      this.token = text.slice(at, this.end);
    }
  }

  /** The token that comes so many after this one. */
  peek(count = 1): string {
    return this.lookAhead(() => {
      for (let left = count; left > 0; left--) {
        this.next();
      }
      return this.token;
    });
  }

  /** Goes back to this token afterwards. */
  lookAhead<Answer>(ask: () => Answer): Answer {
    const { token, start, end, previousEnd } = this;
    const answer = ask();
    this.token = token;
    this.start = start;
    this.end = end;
    this.previousEnd = previousEnd;
    return answer;
  }

  /** For a sticky pattern, tried at this token. */
  endOfMatch(pattern: RegExp): number | undefined {
    pattern.lastIndex = this.start;
    return pattern.test(this.text) ? pattern.lastIndex : undefined;
  }

  /** The offset after the bracket that closes this one. */
  get groupEnd(): number {
    return endOfGroup(this.text, this.start, this.depth) ?? this.giveUp();
  }

  /** Goes on with the first token from this offset. */
  moveTo(offset: number): void {
    this.end = offset;
    this.next();
  }

  is(token: string): boolean {
    return this.token === token;
  }

  get isLifetime(): boolean {
    return this.token.length > 1 && this.token[0] === "'";
  }

  get opensGroup(): boolean {
    return this.token === "(" || this.token === "[" || this.token === "{";
  }

  eat(token: string): boolean {
    const isThere = this.token === token;
    if (isThere) {
      this.next();
    }
    return isThere;
  }

  expect(token: string): void {
    if (!this.eat(token)) {
      this.giveUp();
    }
  }

  giveUp(): never {
    throw NOT_PLAIN;
  }

  /** Passes one token, or a bracket with all up to its match. */
  skip(): void {
    if (this.opensGroup) {
      this.end = this.groupEnd;
    } else if (this.token === ")" || this.token === "]" || this.token === "}" || !this.token) {
      this.giveUp();
    }
    this.next();
  }

  /** A node for what {@link skip} passes. */
  leaf(type: string): SyntaxNode {
    const { start } = this;
    this.skip();
    return this.node(type, start);
  }

  name(type = "identifier"): SyntaxNode {
    const { start } = this;
    if (!isName(this.token)) {
      this.giveUp();
    }
    this.next();
    return this.node(type, start);
  }

  /** From `start` to the end of the last token that was passed. */
  node(type: string, start: number, children?: SyntaxNode[], end = this.previousEnd): SyntaxNode {
    const { source } = this;
    return new SyntaxNode(type, start + source.offset, end + source.offset, source, children);
  }

  /** Brackets with commas between the entries. `parseEntry` adds the nodes of one. */
  list(
    type: string,
    [open, close]: "()" | "{}" | "<>",
    parseEntry: (scanner: Scanner, children: SyntaxNode[]) => void,
  ): SyntaxNode {
    const { start } = this;
    const children: SyntaxNode[] = [];
    this.expect(open as string);
    this.enter();
    while (this.token !== close) {
      parseEntry(this, children);
      if (!this.eat(",")) {
        break;
      }
    }
    this.leave();
    this.expect(close as string);
    return this.node(type, start, children);
  }

  /** Called at each step of a recursion, so that no text can exhaust the stack. */
  enter(): void {
    if (++this.depth > DEEPEST_NESTING) {
      this.giveUp();
    }
  }

  leave(): void {
    this.depth--;
  }
}

/** Most tokens are one mark or a word, and need no pattern. Gives `at` for any other. */
function endOfPlainToken(text: string, at: number): number {
  for (let end = at; end < text.length; end++) {
    const kind = KINDS[text.charCodeAt(end)];
    if (kind !== WORD) {
      if (end === at) {
        return kind === ALONE ? at + 1 : at;
      }
      return kind === AFTER_PREFIX ? at : end;
    }
  }
  return at;
}

function startOfToken(text: string, from: number): number {
  let at = from;
  while (at < text.length && KINDS[text.charCodeAt(at)] === SPACE) {
    at++;
  }
  if (text.charAt(at) !== "/") {
    return at;
  }
  for (; ; at = endOfText(text, at)) {
    GAP.lastIndex = at;
    GAP.test(text);
    at = GAP.lastIndex;
    if (!text.startsWith("/*", at)) {
      return at;
    }
  }
}

export function isName(token: string): boolean {
  const first = token.charAt(0);
  return (
    ((first >= "a" && first <= "z") || (first >= "A" && first <= "Z") || first === "_") &&
    !KEYWORDS.has(token)
  );
}
