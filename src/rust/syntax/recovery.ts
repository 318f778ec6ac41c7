import type { Span } from "../facts.js";
import { closingIndex, depthChange, tokenize, type Token } from "../tokens.js";
import { parseTree, type Detail, type Source, type Tree } from "./tree.js";

/** Parses valid Rust that the grammar rejects, by showing it a harmless spelling of the same length. */
export function parseTolerantly(source: Source, detail: Detail): Tree {
  const plain = parseTree(source, detail);
  if (!plain.errors.length) return plain;
  const respelled = parseTree(source, detail, respell(source.text));
  return firstError(respelled) >= firstError(plain) ? respelled : plain;
}

function firstError(tree: Tree): number {
  return tree.errors[0]?.start ?? Infinity;
}

const KEYWORDS_BEFORE_NOT = new Set(
  "if while match return break in else let mut as for impl yield const move".split(" "),
);

function respell(text: string): string {
  const tokens = tokenize(text);
  const pieces: string[] = [];
  let copiedTo = 0;
  const overwrite = (start: number, end: number, filler: string): void => {
    pieces.push(text.slice(copiedTo, start), filler.repeat(end - start));
    copiedTo = end;
  };
  const textAt = (index: number): string => tokens[index]?.text ?? "";

  for (let index = 0; index < tokens.length; index++) {
    const token = tokens[index] as Token;
    const [previous, next] = [textAt(index - 1), textAt(index + 1)];
    const open = macroInputIndex(tokens, index);
    if (open !== undefined) {
      // Any balanced tokens are valid macro input, and any word is a valid macro name.
      const close = closingIndex(tokens, open);
      const [opening, closing] = [tokens[open] as Token, tokens[close]];
      if (!closing) continue;
      if (token.text !== "macro_rules") overwrite(token.start, token.end, "m");
      overwrite(opening.end, closing.start, " ");
      index = close;
    } else if (token.text === "#" && next === "[" && isFieldPatternAttribute(tokens, index)) {
      index = closingIndex(tokens, index + 1);
      overwrite(token.start, tokens[index]?.end ?? text.length, " ");
    } else if (token.text === "raw" && previous === "&" && next !== "const" && next !== "mut") {
      overwrite(token.start, token.end, "r");
    } else if (
      (token.text === "safe" && (next === "fn" || next === "static")) ||
      (token.text === "unsafe" && (next === "static" || isExternBlock(tokens, index + 1)))
    ) {
      overwrite(token.start, token.end, " ");
    }
  }
  return pieces.join("") + text.slice(copiedTo);
}

/** The index of the opening bracket, if a macro call or definition starts here. */
function macroInputIndex(tokens: readonly Token[], index: number): number | undefined {
  const name = tokens[index] as Token;
  if (name.kind !== "word" || tokens[index + 1]?.text !== "!" || KEYWORDS_BEFORE_NOT.has(name.text)) return;
  const open = index + (name.text === "macro_rules" ? 3 : 2);
  const bracket = tokens[open];
  return bracket && depthChange(bracket) > 0 ? open : undefined;
}

function isExternBlock(tokens: readonly Token[], index: number): boolean {
  const brace = tokens[index + 1]?.kind === "string" ? index + 2 : index + 1;
  return tokens[index]?.text === "extern" && tokens[brace]?.text === "{";
}

/** An attribute in braces that go on with `=`, `=>` or the like can only be on a field of a pattern. */
function isFieldPatternAttribute(tokens: readonly Token[], index: number): boolean {
  if (!["{", ",", "]"].includes(tokens[index - 1]?.text ?? "")) return false;
  let depth = 1;
  let at = index;
  for (; depth > 0 && at < Math.min(tokens.length, index + 500); at++)
    depth += depthChange(tokens[at] as Token);
  const following = tokens[at]?.text ?? "";
  return depth === 0 && tokens[at - 1]?.text === "}" && ["=", "=>", "|", ":", "in", ")"].includes(following);
}

const STARTS_ITEM = /^(#|pub|impl|struct|enum|union|trait|fn|mod|use|type|const|static|unsafe|async|extern)$/;

/**
 * Cuts broken source where an item starts in the first column, so that a missing brace costs one item
 * instead of all that follow.
 */
export function topLevelChunks(text: string): Span[] {
  const tokens = tokenize(text);
  const starts = [0];
  let depth = 0;
  let chunkIsMarkers = true;
  tokens.forEach((token, index) => {
    const previous = tokens[index - 1];
    const inFirstColumn = text[token.start - 1] === "\n";
    const afterAttribute = chunkIsMarkers && previous?.text === "]";
    if (previous && inFirstColumn && STARTS_ITEM.test(token.text) && !afterAttribute) {
      // Balanced brackets around an item in the first column mean an unindented module or impl.
      if (depth <= 0 || !closesLater(tokens, index, depth)) {
        starts.push(previous.end);
        depth = 0;
        chunkIsMarkers = true;
      }
    }
    if (depth === 0 && token.kind === "word") chunkIsMarkers = false;
    depth += depthChange(token);
  });
  return starts.map((start, index) => ({ start, end: starts[index + 1] ?? text.length }));
}

function closesLater(tokens: readonly Token[], from: number, depth: number): boolean {
  for (let index = from; index < tokens.length && depth > 0; index++)
    depth += depthChange(tokens[index] as Token);
  return depth === 0;
}
