// Gaps around macros and attributes. Rust takes any balanced tokens as their input, and attributes in many places;
// the grammar takes fewer of both. Their input is read from the original text, so the parser need not see it.

import type { GapRule, TokenCursor } from "./token-cursor.js";

const KEYWORDS_BEFORE_NOT = new Set(
  "if while match return break in else let mut as for impl yield const move".split(" "),
);

/** `try!(..)`, `str![..]`, `m!(~ $)`: any word is a macro's name, and any tokens are its input. */
const macroCall: GapRule = (cursor) => {
  if (!cursor.isWord(0) || !cursor.is(1, "!") || KEYWORDS_BEFORE_NOT.has(cursor.text(0))) {
    return undefined;
  }
  if (cursor.is(0, "macro_rules") && cursor.isWord(2)) {
    // The grammar has `macro_rules!` as one token.
    return [...cursor.replace(0, 1, "macro_rules!"), ...cursor.asName(2), ...cursor.blankInside(3)];
  }
  return cursor.closing(2) === undefined ? undefined : [...cursor.asName(), ...cursor.blankInside(2)];
};

/** `pub macro m(..) {..}` becomes an empty statement. Its calls are then those of an unknown macro. */
const macroItem: GapRule = (cursor) => {
  const keyword = cursor.is(0, "pub") ? (cursor.closing(1) ?? 0) + 1 : 0;
  if (!cursor.is(keyword, "macro") || !cursor.isWord(keyword + 1)) {
    return undefined;
  }
  const body = cursor.find(keyword, "{");
  const end = body === undefined ? undefined : cursor.closing(body);
  return end === undefined ? undefined : cursor.replace(0, end, ";");
};

/** The distance of the `]` of the attribute that starts at `at`. */
function attributeEnd(cursor: TokenCursor, at: number): number | undefined {
  const open = cursor.is(at + 1, "!") ? at + 2 : at + 1;
  return cursor.is(at, "#") && cursor.is(open, "[") ? cursor.closing(open) : undefined;
}

/** Whether a field of a struct's pattern or literal starts at `at`. */
function startsField(cursor: TokenCursor, at: number): boolean {
  return cursor.is(at, "..", "ref", "mut") || (!cursor.is(at, "{") && cursor.is(at + 1, ",", ":", "}"));
}

/**
 * Keeps a run of attributes where facts are taken from it: on an item, a statement, a declared field, or a parameter
 * that has just one. Elsewhere, as on a pattern or an operand, it is blanked.
 */
const attributes: GapRule = (cursor) => {
  const runs: { start: number; end: number }[] = [];
  let next = 0;
  for (let end = attributeEnd(cursor, 0); end !== undefined; end = attributeEnd(cursor, next)) {
    runs.push({ start: next, end });
    next = end + 1;
  }
  if (!runs.length) {
    return undefined;
  }
  const startsStatement =
    cursor.is(-1, "", ";", "}") || (cursor.is(-1, "{") && (cursor.is(1, "!") || !startsField(cursor, next)));
  const isOnParameter = cursor.isInParameters && cursor.is(-1, "(", ",") && runs.length === 1;
  if (!startsStatement && !isOnParameter && !cursor.isInTypeDeclaration) {
    return cursor.blank(0, next - 1);
  }
  return runs.flatMap(({ start, end }) =>
    cursor
      .replace(start, end, cursor.is(start + 1, "!") ? "#![x" : "#[x")
      .concat(cursor.replace(end, end, "]")),
  );
};

export const tokenTreeGaps = [macroCall, macroItem, attributes];
