// The Rust examples in a file's doc comments. `cargo test` compiles them, so they are callers like any other.

import { memoize } from "../../../memo.js";
import type { SourceFile } from "../../syntax/source-file.js";

export interface DocExample {
  /** The code with its comment marks blanked out, so that each character keeps its offset from `start`. */
  text: string;
  start: number;
  /** It is marked `compile_fail`: the docs show what must not compile. */
  mustFail: boolean;
}

const DOC_LINE = /^[ \t]*\/\/[/!].*$/gm;
const COMMENT_MARK = /^[ \t]*\/\/[/!][ \t]*(?:#(?= |$))?/gm;
const FENCE = /^[ \t]*\/\/[/!][ \t]*(?:`{3,}|~{3,})(.*)/;
const COMPILED_TAG =
  /^(|rust|no_run|should_panic|compile_fail|test_harness|standalone_crate|edition\d+|E\d+|ignore-.+)$/;

export const docExamplesIn = memoize((file: SourceFile): DocExample[] => {
  const examples: DocExample[] = [];
  let open: { start: number; tags: string[] } | undefined;
  let previousEnd = 0;
  const close = (end: number): void => {
    if (open?.tags.every((tag) => COMPILED_TAG.test(tag))) {
      const text = file.text.slice(open.start, end).replace(COMMENT_MARK, (mark) => " ".repeat(mark.length));
      examples.push({ text, start: open.start, mustFail: open.tags.includes("compile_fail") });
    }
    open = undefined;
  };
  for (const { 0: line, index } of file.text.matchAll(DOC_LINE)) {
    // A fence that is never closed ends with its comment.
    if (open && !hasOnlyAttributes(file.text.slice(previousEnd, index))) {
      close(previousEnd);
    }
    const tags = FENCE.exec(line)?.[1];
    previousEnd = index + line.length;
    if (tags !== undefined && open) {
      close(index);
    } else if (tags !== undefined) {
      open = { start: previousEnd, tags: tags.trim().split(/[\s,]+/) };
    }
  }
  close(previousEnd);
  return examples;
});

function hasOnlyAttributes(text: string): boolean {
  return text.split("\n").every((line) => /^(#\[.*\])?$/.test(line.trim()));
}
