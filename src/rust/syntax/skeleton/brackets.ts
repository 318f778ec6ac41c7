// Finds where a bracket closes, looking only at other brackets and at the strings and comments that may hide one.
// Most of a file is passed over in this way.

import { ParseLimitError, parseLimits } from "../parse-limits.js";
import { CLOSING_BRACKET, endOfBlockComment, endOfRawString, endOfString } from "../tokens.js";

const LANDMARK = /[()[\]{}"'/]/g;
const CHAR_LITERAL = /'(?:[^'\\]|\\.[^'\n]*)'/uy;
const RAW_STRING_PREFIX = /(?<=\b[bc]?(r#*))"/y;

/**
 * The offset after the bracket that closes the one at `open`, which `depth` others are around. `undefined` if the
 * brackets do not match.
 */
export function endOfGroup(text: string, open: number, depth: number): number | undefined {
  const expected: string[] = [];
  for (let at = open; ;) {
    LANDMARK.lastIndex = at;
    if (!LANDMARK.test(text)) {
      return undefined;
    }
    at = LANDMARK.lastIndex;
    const mark = text[at - 1];
    if (mark === "(" || mark === "[" || mark === "{") {
      if (depth + expected.push(CLOSING_BRACKET[mark]) > parseLimits.bracketDepth) {
        throw new ParseLimitError(
          `brackets nest deeper than the limit of ${parseLimits.bracketDepth} levels`,
        );
      }
    } else if (mark !== ")" && mark !== "]" && mark !== "}") {
      at = endOfText(text, at - 1);
    } else if (expected.pop() !== mark) {
      return undefined;
    } else if (!expected.length) {
      return at;
    }
  }
}

/** Throws a `ParseLimitError` if the brackets nest too deeply, as far as they match. */
export function checkBracketDepth(text: string): void {
  for (let at: number | undefined = 0; at !== undefined;) {
    LANDMARK.lastIndex = at;
    const match = LANDMARK.exec(text);
    if (!match) {
      return;
    }
    at = `"'/`.includes(match[0]) ? endOfText(text, match.index) : endOfGroup(text, match.index, 0);
  }
}

/** The offset after the string, character or comment that the quote or slash opens, or else after the mark. */
export function endOfText(text: string, mark: number): number {
  const after = mark + 1;
  if (text[mark] === '"') {
    RAW_STRING_PREFIX.lastIndex = mark;
    const prefix = RAW_STRING_PREFIX.exec(text)?.[1];
    return prefix ? endOfRawString(text, after, prefix) : endOfString(text, after);
  }
  if (text[mark] === "'") {
    CHAR_LITERAL.lastIndex = mark;
    return CHAR_LITERAL.test(text) ? CHAR_LITERAL.lastIndex : after;
  }
  if (text[after] === "/") {
    const lineEnd = text.indexOf("\n", after);
    return lineEnd < 0 ? text.length : lineEnd;
  }
  return text[after] === "*" ? endOfBlockComment(text, after + 1) : after;
}
