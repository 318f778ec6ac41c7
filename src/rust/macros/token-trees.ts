// Token trees, which are what `macro_rules!` works on. Each token keeps its place in the text that it was read
// from, so an expansion can be traced back to the call.

import type { Span } from "../syntax/facts.js";
import { CLOSING_BRACKET, depthChange, type Token, tokenize } from "../syntax/tokens.js";
import { CannotExpand, macroLimits } from "./limits.js";

export interface TokenSource {
  text: string;
  role: "input" | "definition";
}

export interface Leaf extends Span {
  kind: Token["kind"];
  /** As written, with any `r#`. */
  text: string;
  source: TokenSource;
  /** Where the token before it ends. Absent if the text between the two cannot be copied. */
  previousEnd?: number;
}

export interface Group {
  kind: "group";
  open: Leaf;
  close: Leaf;
  trees: Tree[];
  /** For the `[doc = ".."]` that stands for a doc comment. */
  comment?: string;
}

/** What a metavariable such as `$e:expr` matched. Another macro sees it as one token of that kind. */
export interface Fragment {
  kind: "fragment";
  specifier: string;
  trees: Tree[];
}

export type Tree = Leaf | Group | Fragment;

/** The text of a token, the opening bracket of a group, and nothing for a fragment. */
export function textOf(tree: Tree | undefined): string {
  if (!tree || tree.kind === "fragment") {
    return "";
  }
  return tree.kind === "group" ? tree.open.text : tree.text;
}

/** Whether nothing stands between the two tokens. */
export function areJoined(a: Tree | undefined, b: Tree | undefined): boolean {
  return a?.kind === "punctuation" && b?.kind === "punctuation" && a.source === b.source && a.end === b.start;
}

/** Operators that start with `<` or `>` stay apart, as those also close generic arguments. */
const OPERATOR = /^(?:[-+*/%^&|=!]=|&&|\|\||\.\.[.=])$/;
const FLOAT_TAIL = /(?:\.\d\w*|\.(?![.\w]))?(?:(?<=[\d_][eE])[-+]\d\w*)?/y;
const DOC_COMMENT = /\/\*[^]*?\*\/|\/\/.*/g;
const IS_DOC = /^\/(?:\/\/(?!\/)|\*\*(?![*/])|[/*]!)/;

/** Throws {@link CannotExpand} if the brackets do not match. */
export function readTrees(source: TokenSource, span: Span): Tree[] {
  const outer: { open: Leaf; trees: Tree[] }[] = [];
  let trees: Tree[] = [];
  let previousEnd = span.start;
  for (const token of tokenize(source.text, span)) {
    if (token.start < previousEnd) {
      continue;
    }
    const hasDocs = token.start - previousEnd > 3 && addDocComments(trees, source, previousEnd, token.start);
    const end = token.kind === "literal" ? endOfNumber(source.text, token) : token.end;
    const leaf: Leaf = {
      kind: token.kind,
      text: source.text.slice(token.start, end),
      start: token.start,
      end,
      source,
      previousEnd: hasDocs ? undefined : previousEnd,
    };
    previousEnd = end;
    const last = trees.at(-1);
    const change = depthChange(token);
    if (change > 0) {
      if (outer.push({ open: leaf, trees }) > macroLimits.bracketDepth) {
        throw new CannotExpand("brackets nest too deeply");
      }
      trees = [];
    } else if (change < 0) {
      const around = outer.pop();
      if (!around || CLOSING_BRACKET[around.open.text] !== leaf.text) {
        throw new CannotExpand("brackets do not match");
      }
      around.trees.push({ kind: "group", open: around.open, close: leaf, trees, comment: undefined });
      trees = around.trees;
    } else if (
      last?.kind === "punctuation" &&
      areJoined(last, leaf) &&
      OPERATOR.test(last.text + leaf.text)
    ) {
      last.text += leaf.text;
      last.end = end;
    } else {
      trees.push(leaf);
    }
  }
  if (outer.length) {
    throw new CannotExpand("brackets do not match");
  }
  addDocComments(trees, source, previousEnd, span.end);
  return trees;
}

function endOfNumber(text: string, token: Token): number {
  const isTupleIndex = text[token.start - 1] === "." && text[token.start - 2] !== ".";
  if (!/^\d/.test(token.text) || token.text.startsWith("0x") || isTupleIndex) {
    return token.end;
  }
  FLOAT_TAIL.lastIndex = token.end;
  return FLOAT_TAIL.test(text) ? FLOAT_TAIL.lastIndex : token.end;
}

/** A macro sees each doc comment as a `#[doc = ".."]`. Tells whether there was one. */
function addDocComments(trees: Tree[], source: TokenSource, from: number, to: number): boolean {
  const gap = source.text.slice(from, to);
  if (!gap.includes("/")) {
    return false;
  }
  const before = trees.length;
  for (const { 0: comment, index } of gap.matchAll(DOC_COMMENT)) {
    if (!IS_DOC.test(comment)) {
      continue;
    }
    const start = from + index;
    const leaf = (kind: Leaf["kind"], text: string): Leaf => ({ kind, text, source, start, end: start });
    const content = `"${comment.slice(3).replace(/["\\]/g, "\\$&")}"`;
    trees.push(leaf("punctuation", "#"));
    if (comment[2] === "!") {
      trees.push(leaf("punctuation", "!"));
    }
    trees.push({
      kind: "group",
      open: leaf("punctuation", "["),
      close: leaf("punctuation", "]"),
      trees: [leaf("word", "doc"), leaf("punctuation", "="), leaf("string", content)],
      comment: comment.startsWith("///") ? comment : undefined,
    });
  }
  return trees.length > before;
}
