// Plain facts about a stretch of code as it is written, whatever its layout and comments.

import type { Span } from "./facts.js";
import type { SourceFile } from "./source-file.js";
import { tokenAt, tokenize } from "./tokens.js";

/** A stretch of a file. */
export type Stretch = [file: SourceFile, span: Span];

export function isSameCode([fileA, spanA]: Stretch, [fileB, spanB]: Stretch): boolean {
  const [left, right] = [tokenize(fileA.text, spanA), tokenize(fileB.text, spanB)];
  return left.length === right.length && left.every(({ text }, at) => text === right[at]?.text);
}

/** Each time that one is written, with its `'`. Labels look the same, and count. */
export function lifetimesWritten({ text }: SourceFile, span: Span): string[] {
  return tokenize(text, span).flatMap((token) => (token.kind === "lifetime" ? token.text : []));
}

export function hasAtMostTokens({ text }: SourceFile, { start, end }: Span, most: number): boolean {
  let token = tokenAt(text, start, end);
  for (let count = 0; token && count < most; count++) {
    token = tokenAt(text, token.end, end);
  }
  return token === undefined;
}

/** Whether the attribute stands anywhere in it, as `cfg` may on a generic parameter or inside a type. */
export function hasAttributeInside({ text }: SourceFile, span: Span, name: string): boolean {
  return tokenize(text, span).some(
    (token, at, tokens) => token.text === name && tokens[at + 1]?.text === "(",
  );
}

/** Whether the braces open with an inner attribute or an inner doc comment, before which no item may stand. */
export function opensWithInnerAttribute({ text }: SourceFile, { start, end }: Span): boolean {
  const first = tokenAt(text, start + 1, end);
  const isAttribute = first?.text === "#" && tokenAt(text, first.end, end)?.text === "!";
  return isAttribute || /\/[/*]!/.test(text.slice(start, first?.start));
}
