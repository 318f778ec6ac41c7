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
const LINE_MARK = /^[ \t]*(?:\/\/[/!]|\*(?=\s|$))?/;
const HIDDEN_MARK = /^[ \t]*#(?= |$)/;
const FENCE = /^[ \t]*(?:`{3,}|~{3,})(.*)/;
const COMPILED_TAG =
  /^(|rust|no_run|should_panic|compile_fail|test_harness|standalone_crate|edition\d+|E\d+|ignore-.+)$/;

export const docExamplesIn = memoize(({ text }: SourceFile): DocExample[] => {
  const examples: DocExample[] = [];
  let open: (DocExample & { isCompiled: boolean }) | undefined;
  let previousEnd = 0;
  for (const { start, end } of /```|~~~/.test(text) ? docLines(text) : []) {
    // A fence that is never closed ends with its comment.
    if (open && !hasOnlyAttributes(text.slice(previousEnd, text.lastIndexOf("\n", start - 1)))) {
      open = undefined;
    }
    const line = text.slice(start, end);
    const tags = FENCE.exec(line)?.[1]
      ?.trim()
      .split(/[\s,]+/);
    if (tags && open) {
      open = undefined;
    } else if (tags) {
      const isCompiled = tags.every((tag) => COMPILED_TAG.test(tag));
      open = { text: "", start: end, mustFail: tags.includes("compile_fail"), isCompiled };
      examples.push(...(isCompiled ? [open] : []));
    } else if (open) {
      open.text +=
        "\n".padEnd(start - previousEnd) + line.replace(HIDDEN_MARK, (mark) => " ".repeat(mark.length));
    }
    previousEnd = end;
  }
  return examples;
});

/** A string that looks like a doc comment counts too, which can only add doubt. */
function docLines(text: string): DocLine[] {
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
  return text.split("\n").every((line) => /^(#\[.*\])?$/.test(line.trim()));
}
