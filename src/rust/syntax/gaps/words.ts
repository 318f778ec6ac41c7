// Gaps around single words: names that the grammar takes for keywords, qualifiers that it does not know, and forms of
// literal that its lexer lacks. The qualifiers are blanked, and read from the original text.

import type { GapRule, TokenCursor } from "./token-cursor.js";

type WordTest = (cursor: TokenCursor) => boolean;

const PRIMITIVE_TYPE = /^(bool|char|str|[iu](8|16|32|64|128|size)|f(32|64))$/;

const startsBlockOrClosure: WordTest = (cursor) => cursor.is(1, "{", "move", "|");

/** Words that are keywords only in some places or editions, each with the test for such a place. */
const WEAK_KEYWORDS = new Map<string, WordTest>([
  ["raw", (cursor) => cursor.is(-1, "&") && cursor.is(1, "const", "mut")],
  ["try", (cursor) => cursor.is(1, "{") && !followsConditionKeyword(cursor)],
  ["gen", (cursor) => cursor.is(1, "{", "move") && !followsConditionKeyword(cursor)],
  ["async", (cursor) => startsBlockOrClosure(cursor) || (cursor.isWord(1) && !cursor.is(1, "as", "in"))],
  ["dyn", (cursor) => !cursor.is(1, ".", ",", ";", ":", "=", ")", "}", "as", "in")],
  ["union", (cursor) => cursor.isInTypeDeclaration && cursor.isWord(1)],
  ["default", (cursor) => cursor.isWord(1) && !cursor.is(1, "as", "in", "if", "else")],
  ["macro_rules", (cursor) => cursor.is(1, "!")],
]);

function followsConditionKeyword(cursor: TokenCursor): boolean {
  return cursor.is(-1, "if", "while", "match", "in", ".");
}

/** `&raw`, `try::f()`, `char @ ..`, `let async = 1`. */
const keywordAsName: GapRule = (cursor) => {
  const word = cursor.text(0);
  const isName = PRIMITIVE_TYPE.test(word) || WEAK_KEYWORDS.get(word)?.(cursor) === false;
  return isName ? cursor.asName() : undefined;
};

const startsBound: WordTest = (cursor) => cursor.is(-1, "impl", "dyn", ":", "+", ">");

/** Qualifiers, each with the test for the places where the grammar lacks it. */
const QUALIFIERS = new Map<string, WordTest>([
  ["safe", (cursor) => cursor.is(1, "fn", "static")],
  [
    "unsafe",
    (cursor) =>
      cursor.is(1, "static", "mod") ||
      (cursor.is(1, "extern") && (cursor.is(2, "{") || cursor.is(3, "{"))) ||
      (cursor.isInTypeDeclaration && cursor.is(2, ":")),
  ],
  ["auto", (cursor) => cursor.is(1, "trait")],
  [
    "default",
    (cursor) =>
      cursor.is(1, "impl", "type") ||
      (cursor.is(1, "unsafe") && cursor.is(2, "impl")) ||
      (cursor.is(1, "const") && cursor.is(3, ":")),
  ],
  [
    "const",
    (cursor) =>
      cursor.is(1, "trait", "impl", "|", "move") ||
      (cursor.is(1, "unsafe") && cursor.is(2, "trait", "impl")) ||
      (startsBound(cursor) && !cursor.is(1, "{")),
  ],
  [
    "async",
    (cursor) => cursor.is(1, "gen") || (startsBound(cursor) && /^Fn(Mut|Once)?$/.test(cursor.text(1))),
  ],
  ["gen", (cursor) => cursor.is(1, "fn")],
  ["box", (cursor) => cursor.isWord(1) || cursor.is(1, "(", "&", "[")],
  ["super", (cursor) => cursor.is(1, "let")],
]);

const qualifier: GapRule = (cursor) =>
  QUALIFIERS.get(cursor.text(0))?.(cursor) ? cursor.blank() : undefined;

/** `become f()` and `do yeet e` leave the function as `return` does. */
const earlyExit: GapRule = (cursor) => {
  if (cursor.is(0, "do") && cursor.is(1, "yeet")) {
    return cursor.replace(0, 1, "return");
  }
  return cursor.is(0, "become") ? cursor.replace(0, 0, "return") : undefined;
};

/** `pub type Opaque;` in an `extern` block. */
const foreignType: GapRule = (cursor) => {
  const keyword = (cursor.closing(1) ?? 0) + 1;
  const isForeignType = cursor.is(0, "pub") && cursor.is(keyword, "type") && cursor.is(keyword + 2, ";");
  return isForeignType ? cursor.blank(0, keyword - 1) : undefined;
};

/** `"\u{1_F600}"` and `1.0f16`. */
const literal: GapRule = (cursor) => {
  const { kind, text = "" } = cursor.token(0) ?? {};
  if (kind !== "string" && kind !== "literal") {
    return undefined;
  }
  const plain = text
    .replace(/\\u\{\w+\}/g, (escape) => escape.replaceAll("_", "0"))
    .replace(/(?<=^\d[\d_e]*)f(16|128)$/, (suffix) => "0".repeat(suffix.length));
  return plain === text ? undefined : cursor.replace(0, 0, plain);
};

export const wordGaps = [earlyExit, qualifier, foreignType, keywordAsName, literal];
