// Finds the `mod name;` lines of a file in its text. The module tree uses them to list a crate's files without parsing
// each file that has such a line.

import { memoize } from "../../memo.js";
import type { SourceFile } from "../syntax/source-file.js";
import { isInCommentLine } from "./definition-index.js";
import { closingBracket } from "./item-text.js";

export interface ModLine {
  name: string;
  /** Those of the `#[path]` attributes that may stand above it. */
  paths: string[];
}

const MOD_ITEM = /\bmod\s+(?:r#)?([^\s;{}]+)\s*([;{])|\bmod\s*\/[/*]/g;
const PATH_ATTRIBUTE = /\bpath\s*=\s*r?#*"([^"]*)"/g;

/** `undefined` if it takes a parse to tell: a line is in an inline module, or has a comment in it. */
export const modLinesIn = memoize(({ text }: SourceFile): ModLine[] | undefined => {
  const lines: ModLine[] = [];
  const inlineStarts: number[] = [];
  let inlineEnd = 0;
  let previousEnd = 0;
  for (const { 0: item, 1: name, 2: ending, index } of text.matchAll(MOD_ITEM)) {
    if (isInCommentLine(text, index)) {
      continue;
    }
    if (ending === "{") {
      inlineStarts.push(index + item.length);
      continue;
    }
    for (const start of inlineStarts.splice(0)) {
      inlineEnd = start < inlineEnd ? inlineEnd : closingBracket(text, start);
    }
    if (name === undefined || index < inlineEnd) {
      return undefined;
    }
    const paths = [...text.slice(previousEnd, index).matchAll(PATH_ATTRIBUTE)].map(([, path = ""]) => path);
    lines.push({ name, paths });
    previousEnd = index;
  }
  return lines;
});
