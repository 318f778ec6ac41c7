// Turns the text of one file into facts. A file that does not parse as a whole is read item by item, and what is
// left is recorded as opaque, so that rules withhold the findings that it could disprove.

import type { FileFacts, Span } from "./facts.js";
import { emptyItems, readItems } from "./items.js";
import type { Source, SyntaxTree } from "./node.js";
import { parseItems, parseTolerantly } from "./parse.js";
import { spanAfterPreamble } from "./preamble.js";
import { depthChange, type Token, tokenize } from "./tokens.js";

type Parse = (source: Source) => SyntaxTree;

/** Throws a `ParseLimitError` past a limit, and nothing for bad syntax. */
export function extractFacts(text: string, parse: Parse = parseItems): FileFacts {
  const facts: FileFacts = { items: emptyItems(), suppressions: [] };
  for (const { root, errors, chunk } of parseInChunks(text, parse)) {
    const context = { text, errors, suppressions: facts.suppressions, macroDepth: 0, cfg: [] };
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
  const parseChunk = (chunk: Span): SyntaxTree & { chunk: Span } => {
    const { root, errors } = parse({ text: text.slice(chunk.start, chunk.end), offset: chunk.start });
    return { root, errors, chunk };
  };
  const code = spanAfterPreamble(text);
  const whole = parseChunk(code);
  return whole.errors.length ? topLevelChunks(text, code).map(parseChunk) : [whole];
}

const STARTS_ITEM = /^(#|pub|impl|struct|enum|union|trait|fn|mod|use|type|const|static|unsafe|async|extern)$/;

/**
 * Cuts `code` wherever an item starts in the first column. The parser's own recovery can lose the rest of a file to
 * one missing brace.
 */
function topLevelChunks(text: string, code: Span): Span[] {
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
