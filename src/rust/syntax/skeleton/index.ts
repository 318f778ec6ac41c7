// The skeleton of a text is the tree of its declarations, without what is inside bodies, values and macro input.
// Parsing is much of a review's time, and this parser takes a fraction of what tree-sitter and a copy of its tree do.
// It knows only well-formed, ordinary Rust, and leaves any other text to tree-sitter. The facts are the same.
// This file reads the places where items stand. Comments are kept only there and among fields and variants.

import { MAY_SUPPRESS } from "../attributes.js";
import { ITEM_KEYWORD, type Source, type SyntaxNode } from "../node.js";
import { checkBracketDepth, endOfText } from "./brackets.js";
import { isAtItem, parseItem } from "./items.js";
import { NotPlain, Scanner } from "./scanner.js";
import { parseAttribute } from "./signatures.js";

/** `leadStart` is where the attributes and comments before the entry may begin. */
type EntryParser = (scanner: Scanner, leadStart: number) => SyntaxNode;

/** `undefined` for a text that it cannot read. Throws a `ParseLimitError` if brackets nest too deeply. */
export function parseSkeleton(source: Source): SyntaxNode | undefined {
  try {
    const scanner = new Scanner(source);
    return scanner.node("source_file", 0, parseEntries(scanner, "", parseItem), source.text.length);
  } catch (error) {
    if (!(error instanceof NotPlain)) {
      throw error;
    }
    checkBracketDepth(source.text);
    return undefined;
  }
}

export function parseDeclarationList(scanner: Scanner): SyntaxNode {
  return parseBraces(scanner, "declaration_list", parseItem).as("body");
}

export function parseBlock(scanner: Scanner): SyntaxNode {
  const { start } = scanner;
  const end = scanner.is("{") ? scanner.groupEnd : scanner.giveUp();
  if (ITEM_KEYWORD.test(scanner.text.slice(start, end))) {
    return parseBraces(scanner, "block", parseStatement);
  }
  scanner.moveTo(end);
  return scanner.node("block", start);
}

function parseBraces(scanner: Scanner, type: string, parseEntry: EntryParser): SyntaxNode {
  const { start } = scanner;
  scanner.expect("{");
  scanner.enter();
  const entries = parseEntries(scanner, "}", parseEntry);
  scanner.leave();
  scanner.next();
  return scanner.node(type, start, entries);
}

function parseEntries(scanner: Scanner, closing: string, parseEntry: EntryParser): SyntaxNode[] {
  const entries: SyntaxNode[] = [];
  let leadStart = scanner.previousEnd;
  for (addComments(scanner, entries); !scanner.is(closing); addComments(scanner, entries)) {
    if (scanner.is("#")) {
      entries.push(parseAttribute(scanner));
    } else {
      entries.push(scanner.is(";") ? scanner.leaf("empty_statement") : parseEntry(scanner, leadStart));
      leadStart = scanner.previousEnd;
    }
  }
  return entries;
}

/**
 * A statement that is no item is cut off at its first pair of braces, after which an item may start. Only a
 * suppression above it needs its true end.
 */
function parseStatement(scanner: Scanner, leadStart: number): SyntaxNode {
  if (isAtItem(scanner)) {
    return parseItem(scanner);
  }
  const { start } = scanner;
  if (MAY_SUPPRESS.test(scanner.text.slice(leadStart, start))) {
    scanner.giveUp();
  }
  for (let last = ""; last !== ";" && last !== "{" && !scanner.is("}"); scanner.skip()) {
    last = scanner.token;
  }
  return scanner.node("expression_statement", start);
}

const FURTHER_COMMENTS = { outer: /(?:\n[ \t]*\/\/(?!!)[^\n]*)*/y, inner: /(?:\n[ \t]*\/\/![^\n]*)*/y };

/** Those before the scanner's token. Comments on lines of their own are one node, unless one may be a suppression. */
export function addComments(scanner: Scanner, entries: SyntaxNode[]): void {
  const gap = scanner.text.slice(scanner.previousEnd, scanner.start);
  const joinsLines = !gap.includes("impl-review");
  for (let start = gap.indexOf("/"); start >= 0;) {
    let end = endOfText(gap, start);
    const isLine = gap[start + 1] === "/";
    if (joinsLines && isLine && gap.lastIndexOf("\n", start) >= 0) {
      const further = FURTHER_COMMENTS[gap[start + 2] === "!" ? "inner" : "outer"];
      further.lastIndex = end;
      further.test(gap);
      end = further.lastIndex;
    }
    const type = isLine ? "line_comment" : "block_comment";
    entries.push(scanner.node(type, scanner.previousEnd + start, [], scanner.previousEnd + end));
    start = gap.indexOf("/", end);
  }
}
