// Limits the damage of code that does not parse. The parser's own recovery can lose the rest of a file to one missing
// brace, so such a file is cut into its top-level items, and each is parsed alone.

import type { Span } from "./facts.js";
import { depthChange, type Token, tokenize } from "./tokens.js";

const STARTS_ITEM = /^(#|pub|impl|struct|enum|union|trait|fn|mod|use|type|const|static|unsafe|async|extern)$/;

/** Cuts `code` wherever an item starts in the first column. */
export function topLevelChunks(text: string, code: Span): Span[] {
  const tokens = tokenize(text, code);
  const closable = closableFrom(tokens);
  const starts = [code.start];
  let depth = 0;
  let hasOnlyAttributes = true;
  tokens.forEach((token, index) => {
    const previous = tokens[index - 1];
    const startsItem = text[token.start - 1] === "\n" && STARTS_ITEM.test(token.text);
    const followsAttribute = hasOnlyAttributes && previous?.text === "]";
    // Brackets that close later mean a module or an impl whose items are not indented.
    const isNested = depth > 0 && depth <= (closable[index] ?? 0);
    if (previous && startsItem && !followsAttribute && !isNested) {
      starts.push(previous.end);
      depth = 0;
      hasOnlyAttributes = true;
    }
    if (depth === 0 && token.kind === "word") {
      hasOnlyAttributes = false;
    }
    depth += depthChange(token);
  });
  return starts.map((start, index) => ({ start, end: starts[index + 1] ?? code.end }));
}

/** For each token, how many brackets that are open before it are closed from there on. */
function closableFrom(tokens: readonly Token[]): number[] {
  let count = 0;
  return tokens
    .toReversed()
    .map((token) => (count = Math.max(0, count - depthChange(token))))
    .reverse();
}
