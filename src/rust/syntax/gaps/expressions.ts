// Gaps in expressions and patterns. Each respelling keeps the operands, so the analysis of a body still sees every use
// of `self`.

import type { GapRule } from "./token-cursor.js";

/** `x as T <= y`, where the grammar takes `<` for the start of generic arguments. */
const comparisonAfterCast: GapRule = (cursor) =>
  cursor.is(0, "<") && cursor.is(1, "=") && cursor.isWord(-1) && cursor.is(-2, "as", "::")
    ? cursor.replace(0, 0, "=")
    : undefined;

/** `..=x` without a start. */
const rangeWithoutStart: GapRule = (cursor) => {
  const hasStart = cursor.token(-1)?.kind !== "punctuation" || cursor.is(-1, ")", "]", "}", "?");
  const isInclusive = cursor.is(0, "..") && cursor.is(1, "=") && cursor.width(0, 1) === "..=".length;
  return isInclusive && (!hasStart || cursor.is(-1, "return", "in", "break")) ? cursor.blank(1) : undefined;
};

/** `Pair { 0: first, .. }` as a pattern. */
const numberedField: GapRule = (cursor) =>
  /^\d+$/.test(cursor.text(0)) && cursor.is(-1, "{", ",", "]") && cursor.is(1, ":")
    ? cursor.asName()
    : undefined;

/** `Point { x, .. } = p` as an assignment, and `Point { x, .. }` with default values. */
const restOfLiteral: GapRule = (cursor) =>
  cursor.is(0, "..") && cursor.is(-1, "{", ",") && cursor.is(1, "}") && cursor.touchesError(-1, 1)
    ? cursor.blank()
    : undefined;

/** `|a, b,| ..`, which differs from a match arm that starts with `|` only by its context. */
const commaAfterClosureParameters: GapRule = (cursor) => {
  const close = cursor.is(0, "|") && !cursor.is(1, "|") ? cursor.find(1, "|", "=>", ";") : undefined;
  const endsInComma = close !== undefined && cursor.is(close, "|") && cursor.is(close - 1, ",");
  const startsClosure = cursor.is(-1, "(", "=", "{", ",", "=>", ":", "move", "return", "async");
  return endsInComma && startsClosure && cursor.touchesError(0, close) ? cursor.blank(close - 1) : undefined;
};

export const expressionGaps = [
  comparisonAfterCast,
  rangeWithoutStart,
  numberedField,
  restOfLiteral,
  commaAfterClosureParameters,
];
