// Parses a body or a piece of one, with each node at the offset that it has in its text. Facts hold no bodies, as most
// are never read.

import type { Source, SyntaxNode } from "../../syntax/node.js";
import { ParseLimitError } from "../../syntax/parse-limits.js";
import { parseTolerantly } from "../../syntax/parse.js";

/** The expression that the text is with these around it; `undefined` if it has an error or is past a limit. */
export function parseWrapped(
  before: string,
  { text, offset }: Source,
  after: string,
): SyntaxNode | undefined {
  try {
    const source = { text: `${before}${text}\n${after};`, offset: offset - before.length };
    const { root, errors } = parseTolerantly(source, "everything");
    return errors.length ? undefined : root.children[0]?.children[0];
  } catch (error) {
    if (error instanceof ParseLimitError) {
      return undefined;
    }
    throw error;
  }
}

/** A block that holds these statements or items. */
export function parseAsBlock(source: Source): SyntaxNode | undefined {
  return parseWrapped("{", source, "}");
}

/** An array that holds these expressions, or `value; length`. */
export function parseList(source: Source): SyntaxNode | undefined {
  return parseWrapped("[", source, "]");
}
