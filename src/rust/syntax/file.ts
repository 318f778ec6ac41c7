// Turns the text of one file into facts. A file that does not parse as a whole is read item by item, and what is
// left is recorded as opaque, so that rules withhold the findings that it could disprove.

import type { FileFacts, Span } from "./facts.js";
import { emptyItems, readItems } from "./items.js";
import type { Source, SyntaxTree } from "./node.js";
import { parseItems, parseTolerantly } from "./parse.js";
import { spanAfterPreamble } from "./preamble.js";
import { topLevelChunks } from "./recovery.js";

type Parse = (source: Source) => SyntaxTree;

/** Throws a `ParseLimitError` past a limit, and nothing for bad syntax. */
export function extractFacts(text: string, parse: Parse = parseItems): FileFacts {
  const facts: FileFacts = { items: emptyItems(), suppressions: [] };
  for (const { root, errors, chunk } of parseInChunks(text, parse)) {
    const context = { text, errors, suppressions: facts.suppressions, macros: [], cfg: [] };
    readItems(root, { start: 0, end: text.length }, context, facts.items);
    if (errors.length) {
      facts.syntaxErrorAt ??= errors[0]?.start;
      facts.items.opaque.push({ kind: "syntax-error", name: "", cfg: [], ...chunk });
    }
  }
  return facts;
}

/** Looks inside bodies too, which {@link extractFacts} mostly leaves out. */
export function findErrors(text: string): Span[] {
  return parseInChunks(text, (source) => parseTolerantly(source, "errors")).flatMap(({ errors }) => errors);
}

/** One tree if the whole file parses, and else one for each top-level item. */
function parseInChunks(text: string, parse: Parse): (SyntaxTree & { chunk: Span })[] {
  const parseChunk = (chunk: Span): SyntaxTree & { chunk: Span } => ({
    ...parse({ text: text.slice(chunk.start, chunk.end), offset: chunk.start }),
    chunk,
  });
  const code = spanAfterPreamble(text);
  const whole = parseChunk(code);
  return whole.errors.length ? topLevelChunks(text, code).map(parseChunk) : [whole];
}
