// The grammar rejects some valid Rust. This rewrites such text into one of the same length that it accepts, by the
// rules in gaps/. Only the shape of the tree comes from the rewritten text; names and types are read from the original.

import type { Span } from "./facts.js";
import { expressionGaps } from "./gaps/expressions.js";
import { genericsGaps } from "./gaps/generics.js";
import { type Respelling, TokenCursor } from "./gaps/token-cursor.js";
import { tokenTreeGaps } from "./gaps/token-trees.js";
import { wordGaps } from "./gaps/words.js";
import { tokenize } from "./tokens.js";

const GAP_RULES = [...tokenTreeGaps, ...wordGaps, ...genericsGaps, ...expressionGaps];

/** White space to Rust but not to the grammar, and NUL, which ends the grammar's input even inside a string. */
const UNKNOWN_SPACE = /[\0\u0085\u200e\u200f\u2028\u2029]/g;

/** `errors` are where the parser failed on this text. Without them, only rules that need no such hint apply. */
export function respell(original: string, errors: readonly Span[] = []): string {
  const text = original.replace(UNKNOWN_SPACE, " ");
  const tokens = tokenize(text);
  const cursor = new TokenCursor(text, tokens, errors);
  const output = Buffer.from(text, "utf16le");
  const isRespelled = new Uint8Array(text.length);
  const apply = ({ start, end, text: spelling }: Respelling): void => {
    output.write(spelling.padEnd(end - start), start * 2, (end - start) * 2, "utf16le");
    isRespelled.fill(1, start, end);
  };

  tokens.forEach((token, index) => {
    if (isRespelled[token.start]) {
      return;
    }
    cursor.moveTo(index);
    for (const rule of GAP_RULES) {
      rule(cursor)?.forEach(apply);
      if (isRespelled[token.start]) {
        break;
      }
    }
  });
  return output.toString("utf16le");
}
