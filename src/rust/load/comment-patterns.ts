// Pieces for regular expressions that step over comments. Each can match a text in one way only: with a plain `//.*`
// inside a repetition, a failing match tries every way to cut the comments up, and never ends.

const LINE_COMMENT = String.raw`\/\/[^\n]*(?![^\n])`;

const BLOCK_COMMENT = String.raw`\/\*(?:[^*]|\*(?!\/))*\*\/`;

/** Any white space and comments. */
export const GAP = String.raw`(?:\s|${LINE_COMMENT}|${BLOCK_COMMENT})*`;

/** One of the keywords, given as `a|b`, and the name after it, which is captured. */
export function nameAfter(keywords: string): RegExp {
  return new RegExp(String.raw`\b(?:${keywords})\s${GAP}(?:r#)?([\w\x80-\uffff]+)`, "g");
}
