// The Rust examples in a file's doc comments. `cargo test` compiles them, so they are callers like any other.

import { memoize } from "../../memo.js";
import type { Span } from "./facts.js";
import type { SourceFile } from "./source-file.js";
import { endOfBlockComment } from "./tokens.js";

export interface DocExample {
  /** The code with its comment marks blanked out, so that each character keeps its offset from `start`. */
  text: string;
  start: number;
  /** It is marked `compile_fail`: the docs show what must not compile. */
  mustFail: boolean;
}

/** A line of documentation, without its comment marks. */
type DocLine = Span;

const DOC_COMMENT = /^[ \t]*\/\/[/!].*|\/\*[*!]/gm;
const LINE_MARK = /^[ \t]*(?:\/\/[/!]|\*(?=\s|$))/;
const HIDDEN_MARK = /^[ \t]*#(?= |$)/;
/** Also in a quote or at the start of a list item. */
const FENCE = /^[ \t>]*(?:(?:[-*+]|\d+\.)[ \t]*)?(?:`{3,}|~{3,})(.*)/;
const COMPILED_TAG =
  /^(|no_run|should_panic|compile_fail|test_harness|standalone_crate|edition\d+|E\d+|ignore-.+)$/;

/** Markdown takes a paragraph that is indented by this much more than the text before it for code. */
const CODE_INDENT = 4;

export const docExamplesIn = memoize(({ text }: SourceFile): DocExample[] => {
  const examples: DocExample[] = [];
  let open: (DocExample & { isFenced: boolean }) | undefined;
  let [previousEnd, textIndent, followsText] = [0, 0, false];
  for (const { start, end } of docLines(text)) {
    // A fence that is never closed ends with its comment.
    if (!hasOnlyAttributes(text.slice(previousEnd, Math.max(0, text.lastIndexOf("\n", start - 1))))) {
      [open, textIndent, followsText] = [undefined, 0, false];
    }
    const line = text.slice(start, end);
    const indent = line.replaceAll("\t", "    ").search(/\S/);
    const tags = FENCE.exec(line)?.[1]
      ?.trim()
      .split(/[\s,]+/);
    if (tags && open?.isFenced) {
      open = undefined;
    } else if (tags) {
      open = { text: "", start: end, mustFail: tags.includes("compile_fail"), isFenced: true };
      examples.push(...(isCompiled(tags) ? [open] : []));
    } else if (open && (open.isFenced || indent < 0 || indent >= textIndent + CODE_INDENT)) {
      open.text += "\n".padEnd(start - previousEnd) + withoutHiddenMark(line);
    } else if (!followsText && indent >= textIndent + CODE_INDENT) {
      open = { text: withoutHiddenMark(line), start, mustFail: false, isFenced: false };
      examples.push(open);
    } else {
      open = undefined;
      textIndent = indent < 0 || followsText ? textIndent : indent;
    }
    followsText = !open && !tags && indent >= 0;
    previousEnd = end;
  }
  return examples;
});

function isCompiled(tags: readonly string[]): boolean {
  return tags.includes("rust") ? !tags.includes("ignore") : tags.every((tag) => COMPILED_TAG.test(tag));
}

function withoutHiddenMark(line: string): string {
  return line.replace(HIDDEN_MARK, (mark) => " ".repeat(mark.length));
}

/** A string that looks like a doc comment counts too, which can only add doubt. */
export function docLines(text: string): DocLine[] {
  const lines: DocLine[] = [];
  let readTo = 0;
  for (const { 0: opening, index } of text.matchAll(DOC_COMMENT)) {
    if (index < readTo) {
      continue;
    }
    const isBlock = opening.startsWith("/*");
    let start = isBlock ? index + opening.length : index;
    readTo = isBlock ? endOfBlockComment(text, index + 2) - 2 : index + opening.length;
    for (const line of text.slice(start, readTo).split("\n")) {
      lines.push({ start: start + (LINE_MARK.exec(line)?.[0].length ?? 0), end: start + line.length });
      start += line.length + 1;
    }
  }
  return lines;
}

function hasOnlyAttributes(text: string): boolean {
  return !/^[ \t]*(?!#\[.*\][ \t]*$)\S/m.test(text);
}
