// A file may open with lines that are not Rust: a shebang, and the frontmatter of a Cargo script.
// Their quotes and brackets need not match, so they are left out before anything scans the text.

import type { Span } from "./facts.js";
import { tokenize } from "./tokens.js";

const OPENING_FENCE = /(?:[ \t]*\n)*(-{3,})[ \t]*[\w.-]*[ \t]*\n/y;

/** The part of a file that is Rust. */
export function spanAfterPreamble(text: string): Span {
  return { start: frontmatterEnd(text, shebangEnd(text)), end: text.length };
}

/** `#!` starts an inner attribute, not a shebang, if `[` follows it, also after comments. */
function shebangEnd(text: string): number {
  if (!text.startsWith("#!") || text[2] === "[") {
    return 0;
  }
  if (/^#!(\s|\/[/*])/.test(text) && tokenize(text)[2]?.text === "[") {
    return 0;
  }
  return text.indexOf("\n") + 1 || text.length;
}

/** The closing fence has as many dashes as the opening one. */
function frontmatterEnd(text: string, from: number): number {
  OPENING_FENCE.lastIndex = from;
  const fence = OPENING_FENCE.exec(text)?.[1];
  if (fence === undefined) {
    return from;
  }
  const closingFence = new RegExp(`^-{${fence.length}}[ \\t]*$`, "gm");
  closingFence.lastIndex = OPENING_FENCE.lastIndex;
  return closingFence.test(text) ? closingFence.lastIndex : from;
}
