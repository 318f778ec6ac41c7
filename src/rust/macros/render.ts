// Turns an expansion into text for the parser, and records where each stretch of it was written. Tokens that stood
// side by side are copied with what is between them, so code that a macro passes on keeps its layout and comments.

import { lastAtMost } from "../../collections.js";
import type { Span } from "../syntax/facts.js";
import { type Budget, CannotExpand, macroLimits } from "./limits.js";
import { type Fragment, type Leaf, textOf, type TokenSource, type Tree } from "./token-trees.js";

/** A stretch of the expansion that is an exact copy of the text at `origin` in `source`. */
export interface Copied extends Span {
  source: TokenSource;
  origin: number;
}

export class ExpandedText {
  private readonly starts: number[];

  constructor(
    readonly text: string,
    readonly copies: readonly Copied[],
    /** What the fragments of the kind `item` became. */
    readonly wholeItems: readonly Span[],
  ) {
    this.starts = copies.map(({ start }) => start);
  }

  /** The copy that holds the offset, or else the last one before it. */
  copyAt(offset: number): Copied | undefined {
    return this.copies[lastAtMost(this.starts, offset)];
  }

  /** Where the character at `offset` stands in the text of the call; `undefined` if the macro wrote it. */
  inputOffsetOf(offset: number): number | undefined {
    const copy = this.copyAt(offset);
    const isFromInput = copy?.source.role === "input" && copy.start <= offset && offset < copy.end;
    return isFromInput ? copy.origin + offset - copy.start : undefined;
  }
}

/** Throws {@link CannotExpand}. */
export function render(trees: readonly Tree[], budget: Budget): ExpandedText {
  let text = "";
  const copies: Copied[] = [];
  const wholeItems: Span[] = [];
  const write = (piece: string): void => {
    budget.spendCharacters(piece.length);
    text += piece;
  };
  const writeLeaf = ({ source, start, end, previousEnd, text: spelling }: Leaf): void => {
    const last = copies.at(-1);
    if (
      last?.source === source &&
      last.end === text.length &&
      last.origin + last.end - last.start === previousEnd
    ) {
      write(source.text.slice(previousEnd, end));
      last.end = text.length;
      return;
    }
    const gap = source.text.slice(previousEnd ?? start, start);
    // A suppression above the first token of a template or an argument belongs to what follows it.
    if (gap.includes("impl-review")) {
      write(`\n${gap}`);
    }
    write(needsSpace(spelling) ? ` ${spelling}` : spelling);
    if (end > start) {
      copies.push({ start: text.length - spelling.length, end: text.length, source, origin: start });
    }
  };
  const writeAll = (list: readonly Tree[], depth: number): void => {
    if (depth > macroLimits.bracketDepth) {
      throw new CannotExpand("brackets nest too deeply");
    }
    budget.spendSteps(list.length);
    for (let at = 0; at < list.length; at++) {
      const tree = list[at] as Tree;
      const next = list[at + 1];
      if (next?.kind === "group" && next.comment !== undefined && textOf(tree) === "#") {
        write(`\n${next.comment}\n`);
        at++;
      } else if (tree.kind === "group") {
        writeLeaf(tree.open);
        writeAll(tree.trees, depth + 1);
        writeLeaf(tree.close);
      } else if (tree.kind === "fragment") {
        const [open, close] = bracketsFor(tree, list[at - 1], next);
        const start = text.length;
        write(open);
        writeAll(tree.trees, depth + 1);
        write(close);
        if (tree.specifier === "item") {
          wholeItems.push({ start, end: text.length });
        }
      } else {
        writeLeaf(tree);
      }
    }
  };
  writeAll(trees, 0);
  return new ExpandedText(text, copies, wholeItems);
}

/** Other tokens could join the one before them. */
function needsSpace(token: string): boolean {
  return token.length !== 1 || !"()[],;".includes(token);
}

/** A fragment is one operand whatever stands around it, which in text takes brackets. */
function bracketsFor({ specifier, trees }: Fragment, before?: Tree, after?: Tree): [string, string] {
  if (specifier === "ty" && textOf(after) === "::") {
    const isPlainPath = trees.every((tree) => tree.kind === "word" || textOf(tree) === "::");
    return isPlainPath ? ["", ""] : [" <", " >"];
  }
  const standsAlone =
    (!before || /^(?:[,;=:]|=>)$/.test(textOf(before))) && (!after || /^(?:[,;]|=>)$/.test(textOf(after)));
  const hasOperator = trees.some(
    (tree) => textOf(tree) === "as" || (tree.kind === "punctuation" && !/^(?:\.|::|\?)$/.test(tree.text)),
  );
  return specifier.startsWith("expr") && hasOperator && !standsAlone ? ["(", ")"] : ["", ""];
}
