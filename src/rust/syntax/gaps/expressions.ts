// Gaps in expressions and patterns. Each respelling keeps the operands, so the analysis of a body still sees every use
// of `self`.

import type { GapRule } from "./site.js";

/** `x as T <= y`, where the grammar takes `<` for the start of generic arguments. */
const comparisonAfterCast: GapRule = (site) =>
  site.is(0, "<") && site.is(1, "=") && site.isWord(-1) && site.is(-2, "as", "::")
    ? site.replace(0, 0, "=")
    : undefined;

/** `..=x` without a start. */
const rangeWithoutStart: GapRule = (site) => {
  const hasStart = site.token(-1)?.kind !== "punctuation" || site.is(-1, ")", "]", "}", "?");
  const isInclusive = site.is(0, "..") && site.is(1, "=") && site.width(0, 1) === "..=".length;
  return isInclusive && (!hasStart || site.is(-1, "return", "in", "break")) ? site.blank(1) : undefined;
};

/** `Pair { 0: first, .. }` as a pattern. */
const numberedField: GapRule = (site) =>
  /^\d+$/.test(site.text(0)) && site.is(-1, "{", ",", "]") && site.is(1, ":") ? site.asName() : undefined;

/** `Point { x, .. } = p` as an assignment, and `Point { x, .. }` with default values. */
const restOfLiteral: GapRule = (site) =>
  site.is(0, "..") && site.is(-1, "{", ",") && site.is(1, "}") && site.touchesError(-1, 1)
    ? site.blank()
    : undefined;

/** `|a, b,| ..`, which differs from a match arm that starts with `|` only by its context. */
const commaAfterClosureParameters: GapRule = (site) => {
  const close = site.is(0, "|") && !site.is(1, "|") ? site.find(1, "|", "=>", ";") : undefined;
  const endsInComma = close !== undefined && site.is(close, "|") && site.is(close - 1, ",");
  const startsClosure = site.is(-1, "(", "=", "{", ",", "=>", ":", "move", "return", "async");
  return endsInComma && startsClosure && site.touchesError(0, close) ? site.blank(close - 1) : undefined;
};

export const expressionGaps = [
  comparisonAfterCast,
  rangeWithoutStart,
  numberedField,
  restOfLiteral,
  commaAfterClosureParameters,
];
