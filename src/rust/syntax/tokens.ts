// A lexer for Rust that accepts any text. It serves where no syntax tree exists (macro input, broken code), and where
// a question about a few tokens is not worth a parse.

import type { Span } from "./facts.js";

export interface Token extends Span {
  kind: "word" | "string" | "literal" | "lifetime" | "punctuation";
  /** A word comes without `r#`, and in normal form. */
  text: string;
}

/** Outside strings and comments, Rust has characters past ASCII only in identifiers. Unicode classes are slow to compile. */
const WORD = String.raw`[\w\u{80}-\u{10ffff}]+`;
const TOKEN = new RegExp(
  [
    String.raw`([\t-\r \u0085\u200e\u200f\u2028\u2029]+|//[^\n]*)`,
    String.raw`(/\*)`,
    String.raw`([bc]?(?:r#*)?")`,
    String.raw`(b?'(?:[^'\\]|\\.[^'\n]*)'|\d\w*)`,
    String.raw`('${WORD})`,
    String.raw`(?:r#)?(${WORD})`,
    "[^]",
  ].join("|"),
  "uy",
);
/** Most tokens are of these kinds, which need no captures. */
const PLAIN_WORD = /[A-Za-z_]\w*(?![\w#"'\x80-\uffff])/y;
const PLAIN_PUNCTUATION = /::|->|=>|\.\.|[-:=.]/y;
const SINGLE_PUNCTUATION = new Set("()[]{},;&<>#!*+|?$");
const PLAIN_GAP = /(?:[ \n]+|\/\/[^\n]*)*/y;

/** Splits any text into Rust tokens, dropping comments. For macro input and broken code, where no tree exists. */
export function tokenize(text: string, { start, end }: Span = { start: 0, end: text.length }): Token[] {
  const tokens: Token[] = [];
  for (let token = tokenAt(text, start, end); token; token = tokenAt(text, token.end, end)) {
    tokens.push(token);
  }
  return tokens;
}

/** The first token from `from` on, if it starts before `limit`. */
export function tokenAt(text: string, from: number, limit = text.length): Token | undefined {
  for (let start = from; start < limit;) {
    const char = text.charAt(start);
    if (char === " ") {
      start++;
      continue;
    }
    if (char === "\n") {
      PLAIN_GAP.lastIndex = start;
      PLAIN_GAP.test(text);
      start = PLAIN_GAP.lastIndex;
      continue;
    }
    if (SINGLE_PUNCTUATION.has(char)) {
      return { kind: "punctuation", text: char, start, end: start + 1 };
    }
    const mayBeWord = char !== ":" && char !== "." && char !== "=" && char !== "-";
    const plain = mayBeWord ? PLAIN_WORD : PLAIN_PUNCTUATION;
    plain.lastIndex = start;
    if (plain.test(text)) {
      const end = plain.lastIndex;
      return { kind: mayBeWord ? "word" : "punctuation", text: text.slice(start, end), start, end };
    }
    const token = rareTokenAt(text, start);
    if (typeof token !== "number") {
      return token;
    }
    start = token;
  }
  return undefined;
}

/** Gives the end of white space or a comment. */
function rareTokenAt(text: string, start: number): Token | number {
  TOKEN.lastIndex = start;
  const match = TOKEN.exec(text);
  if (!match) {
    return Infinity;
  }
  const { 1: skipped, 2: blockComment, 3: quote, 4: literal, 5: lifetime, 6: word } = match;
  const next = TOKEN.lastIndex;
  if (skipped || blockComment) {
    return blockComment ? endOfBlockComment(text, next) : next;
  }
  if (quote) {
    const end = quote.includes("r") ? endOfRawString(text, next, quote) : endOfString(text, next);
    return { kind: "string", text: text.slice(start, end), start, end };
  }
  const name = word ?? lifetime;
  if (name) {
    return { kind: word ? "word" : "lifetime", text: inNormalForm(name), start, end: next };
  }
  return { kind: literal ? "literal" : "punctuation", text: match[0], start, end: next };
}

export function endOfString(text: string, from: number): number {
  for (let at = text.indexOf('"', from); at >= 0; at = text.indexOf('"', at + 1)) {
    let escapes = 0;
    while (at - escapes > from && text[at - escapes - 1] === "\\") {
      escapes++;
    }
    if (escapes % 2 === 0) {
      return at + 1;
    }
  }
  return text.length;
}

export function endOfRawString(text: string, from: number, opening: string): number {
  const closing = `"${opening.replace(/[^#]/g, "")}`;
  const at = text.indexOf(closing, from);
  return at < 0 ? text.length : at + closing.length;
}

/** Whether the token is a string that the text ends inside. */
export function isUnterminated({ kind, text }: Token): boolean {
  if (kind !== "string") {
    return false;
  }
  const opening = text.slice(0, text.indexOf('"') + 1);
  const padded = `${text}  `;
  const end = opening.includes("r")
    ? endOfRawString(padded, opening.length, opening)
    : endOfString(padded, opening.length);
  return end > text.length;
}

export function endOfBlockComment(text: string, from: number): number {
  const delimiter = /\/\*|\*\//g;
  delimiter.lastIndex = from;
  for (let depth = 1; depth > 0;) {
    const match = delimiter.exec(text);
    if (!match) {
      return text.length;
    }
    depth += match[0] === "/*" ? 1 : -1;
  }
  return delimiter.lastIndex;
}

/** The bracket that closes each opening one. */
export const CLOSING_BRACKET: Readonly<Record<"(" | "[" | "{", string> & Partial<Record<string, string>>> = {
  "(": ")",
  "[": "]",
  "{": "}",
};

/** +1 for an opening bracket, -1 for a closing one. */
export function depthChange({ kind, text }: Token): number {
  if (kind !== "punctuation") {
    return 0;
  }
  return (
    Number(text === "(" || text === "[" || text === "{") -
    Number(text === ")" || text === "]" || text === "}")
  );
}

/** The index of the bracket that closes the one at `open`. */
export function closingIndex(tokens: readonly Token[], open: number): number {
  let depth = 0;
  for (let index = open; index < tokens.length; index++) {
    depth += depthChange(tokens[index] as Token);
    if (depth <= 0) {
      return index;
    }
  }
  return tokens.length;
}

export function splitAtCommas(tokens: readonly Token[]): Token[][] {
  const parts: Token[][] = [[]];
  let depth = 0;
  for (const token of tokens) {
    depth += depthChange(token);
    if (depth === 0 && token.text === ",") {
      parts.push([]);
    } else {
      parts.at(-1)?.push(token);
    }
  }
  return parts.filter((part) => part.length);
}

const NOT_ASCII = /[\x80-\uffff]/;

/** Rust compares identifiers in Unicode's form NFC: `é` as one character and as `e` with an accent are one name. */
export function inNormalForm(identifier: string): string {
  return NOT_ASCII.test(identifier) ? identifier.normalize() : identifier;
}

export function withoutRawPrefix(identifier: string): string {
  return identifier.startsWith("r#") ? identifier.slice(2) : identifier;
}

/** The code on one line, without comments and without the padding that line breaks leave behind. */
export function oneLine(text: string, span: Span): string {
  const plain = text.slice(span.start, span.end).trim();
  if (!/[\n\t/]| {2}|[(<] | [)>]/.test(plain)) {
    return plain;
  }
  const tokens = tokenize(text, span);
  return tokens
    .map((token, index) => {
      const gap = index > 0 && (tokens[index - 1] as Token).end < token.start ? " " : "";
      return gap + text.slice(token.start, token.end).replace(/\s+/g, " ");
    })
    .join("")
    .replace(/([(<]) /g, "$1")
    .replace(/,? ([)>])/g, "$1");
}

/** By Rust's naming conventions: a type, trait, variant or constant, and not a module, function or binding. */
export function isCapitalised(name: string): boolean {
  return name.charAt(0) !== name.charAt(0).toLowerCase();
}
