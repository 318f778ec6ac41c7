// Finds where an item or a bracket ends in raw text, which need not be valid. It never fails: at worst the end is
// that of the text.

import { endOfBlockComment, endOfRawString, endOfString } from "../syntax/tokens.js";

/** The text of each such item. The keyword may be in a string or a comment, so each one starts an item of its own. */
export function itemsStartingWith(keyword: RegExp, code: string): string {
  const items: string[] = [];
  let [start, end] = [0, 0];
  for (const { index } of code.matchAll(keyword)) {
    if (index >= end) {
      items.push(code.slice(start, end));
      start = index;
    }
    end = end < code.length ? Math.max(end, endOfItem(code, index)) : end;
  }
  return [...items, code.slice(start, end)].join(";");
}

const ITEM_LANDMARK = /[([{;]|\/\/.*|\/\*[^]*?\*\//g;
const GENERICS_GO_ON = /\s*[>,]/y;

/** After its semicolon or its braces. Those of a constant, as in `Grid<{ N }>`, do not end it. */
function endOfItem(code: string, start: number): number {
  ITEM_LANDMARK.lastIndex = start;
  for (let match; (match = ITEM_LANDMARK.exec(code));) {
    const [mark] = match;
    const isBracket = "([{".includes(mark);
    const after = isBracket ? closingBracket(code, match.index + 1) + 1 : ITEM_LANDMARK.lastIndex;
    GENERICS_GO_ON.lastIndex = after;
    if (mark === ";" || (mark === "{" && !GENERICS_GO_ON.test(code))) {
      return Math.min(after, code.length);
    }
    ITEM_LANDMARK.lastIndex = after;
  }
  return code.length;
}

const BRACKET_OR_TEXT = /[()[\]{}"]|\/\/.*|\/\*|\b[bc]?r#*"|'(?:[^'\\]|\\.[^'\n]*)'/g;

/** The offset of the bracket that closes the one just before `from`, or the end of the text. */
export function closingBracket(text: string, from: number): number {
  BRACKET_OR_TEXT.lastIndex = from;
  for (let depth = 1, match; (match = BRACKET_OR_TEXT.exec(text));) {
    const [mark] = match;
    const after = BRACKET_OR_TEXT.lastIndex;
    if (mark === '"') {
      BRACKET_OR_TEXT.lastIndex = endOfString(text, after);
    } else if (mark === "/*") {
      BRACKET_OR_TEXT.lastIndex = endOfBlockComment(text, after);
    } else if (/^[bcr]/.test(mark)) {
      BRACKET_OR_TEXT.lastIndex = endOfRawString(text, after, mark);
    } else if (mark.length === 1) {
      depth += "([{".includes(mark) ? 1 : -1;
    }
    if (depth === 0) {
      return match.index;
    }
  }
  return text.length;
}
