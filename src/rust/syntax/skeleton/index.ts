// The skeleton of a text is the tree of its declarations, without what is inside bodies, values and macro input.
// Parsing is much of a review's time, and this parser takes a fraction of what tree-sitter and a copy of its tree do.
// It knows only well-formed, ordinary Rust, and leaves any other text to tree-sitter. The facts are the same.

import type { Source, SyntaxNode } from "../node.js";
import { checkBracketDepth } from "./brackets.js";
import { parseFile } from "./lists.js";
import { NotPlain, Scanner } from "./scanner.js";

/** `undefined` for a text that it cannot read. Throws a `ParseLimitError` if brackets nest too deeply. */
export function parseSkeleton(source: Source): SyntaxNode | undefined {
  try {
    return parseFile(new Scanner(source));
  } catch (error) {
    if (!(error instanceof NotPlain)) {
      throw error;
    }
    checkBracketDepth(source.text);
    return undefined;
  }
}
