// Gaps around single words: names that the grammar takes for keywords, qualifiers that it does not know, and forms of
// literal that its lexer lacks. No fact depends on the qualifiers, so they are blanked.

import type { GapRule, Site } from "./site.js";

type WordTest = (site: Site) => boolean;

const PRIMITIVE_TYPE = /^(bool|char|str|[iu](8|16|32|64|128|size)|f(32|64))$/;

const startsBlockOrClosure: WordTest = (site) => site.is(1, "{", "move", "|");

/** Words that are keywords only in some places or editions, each with the test for such a place. */
const WEAK_KEYWORDS = new Map<string, WordTest>([
  ["raw", (site) => site.is(-1, "&") && site.is(1, "const", "mut")],
  ["try", (site) => site.is(1, "{") && !followsConditionKeyword(site)],
  ["gen", (site) => site.is(1, "{", "move") && !followsConditionKeyword(site)],
  ["async", (site) => startsBlockOrClosure(site) || (site.isWord(1) && !site.is(1, "as", "in"))],
  ["dyn", (site) => !site.is(1, ".", ",", ";", ":", "=", ")", "}", "as", "in")],
  ["union", (site) => site.isInTypeDeclaration && site.isWord(1)],
  ["default", (site) => site.isWord(1) && !site.is(1, "as", "in", "if", "else")],
  ["macro_rules", (site) => site.is(1, "!")],
]);

function followsConditionKeyword(site: Site): boolean {
  return site.is(-1, "if", "while", "match", "in", ".");
}

/** `&raw`, `try::f()`, `char @ ..`, `let async = 1`. */
const keywordAsName: GapRule = (site) => {
  const word = site.text(0);
  const isName = PRIMITIVE_TYPE.test(word) || WEAK_KEYWORDS.get(word)?.(site) === false;
  return isName ? site.asName() : undefined;
};

const startsBound: WordTest = (site) => site.is(-1, "impl", "dyn", ":", "+", ">");

/** Qualifiers, each with the test for the places where the grammar lacks it. */
const QUALIFIERS = new Map<string, WordTest>([
  ["safe", (site) => site.is(1, "fn", "static")],
  [
    "unsafe",
    (site) =>
      site.is(1, "static", "mod") ||
      (site.is(1, "extern") && (site.is(2, "{") || site.is(3, "{"))) ||
      (site.isInTypeDeclaration && site.is(2, ":")),
  ],
  ["auto", (site) => site.is(1, "trait")],
  [
    "default",
    (site) =>
      site.is(1, "impl", "type") ||
      (site.is(1, "unsafe") && site.is(2, "impl")) ||
      (site.is(1, "const") && site.is(3, ":")),
  ],
  [
    "const",
    (site) =>
      site.is(1, "trait", "impl", "|", "move") ||
      (site.is(1, "unsafe") && site.is(2, "trait", "impl")) ||
      (startsBound(site) && !site.is(1, "{")),
  ],
  ["async", (site) => site.is(1, "gen") || (startsBound(site) && /^Fn(Mut|Once)?$/.test(site.text(1)))],
  ["gen", (site) => site.is(1, "fn")],
  ["box", (site) => site.isWord(1) || site.is(1, "(", "&", "[")],
  ["super", (site) => site.is(1, "let")],
]);

const qualifier: GapRule = (site) => (QUALIFIERS.get(site.text(0))?.(site) ? site.blank() : undefined);

/** `become f()` and `do yeet e` leave the function as `return` does. */
const earlyExit: GapRule = (site) => {
  if (site.is(0, "do") && site.is(1, "yeet")) {
    return site.replace(0, 1, "return");
  }
  return site.is(0, "become") ? site.replace(0, 0, "return") : undefined;
};

/** `pub type Opaque;` in an `extern` block. */
const foreignType: GapRule = (site) => {
  const keyword = (site.closing(1) ?? 0) + 1;
  const isForeignType = site.is(0, "pub") && site.is(keyword, "type") && site.is(keyword + 2, ";");
  return isForeignType ? site.blank(0, keyword - 1) : undefined;
};

/** `"\u{1_F600}"` and `1.0f16`. */
const literal: GapRule = (site) => {
  const { kind, text = "" } = site.token(0) ?? {};
  if (kind !== "string" && kind !== "literal") {
    return undefined;
  }
  const plain = text
    .replace(/\\u\{\w+\}/g, (escape) => escape.replaceAll("_", "0"))
    .replace(/(?<=^\d[\d_e]*)f(16|128)$/, (suffix) => "0".repeat(suffix.length));
  return plain === text ? undefined : site.replace(0, 0, plain);
};

export const wordGaps = [earlyExit, qualifier, foreignType, keywordAsName, literal];
