// Finds where a path or a type ends in a list of token trees. It is the first layer of the fragment reader: each
// method takes the index at which something starts, and gives the index after it.

import { CannotExpand, macroLimits, type Budget } from "./limits.js";
import { areJoined, textOf, type Tree } from "./token-trees.js";

/** The index after the fragment, or `undefined` if none starts here. */
export type End = number | undefined;

const KEYWORD = new RegExp(
  `^(?:${`as async await break const continue else enum extern false fn for if impl in let loop match mod move mut pub
  ref return static struct trait true type unsafe use where while _`.replace(/\s+/g, "|")})$`,
);

export class TypeReader {
  private depth = 0;

  constructor(
    protected readonly trees: readonly Tree[],
    protected readonly budget: Budget,
  ) {}

  protected text(at: number): string {
    this.budget.spendSteps(1);
    return textOf(this.trees[at]);
  }

  protected skip(at: number, text: string): number {
    return this.text(at) === text ? at + 1 : at;
  }

  /** The first index from `at` on whose text matches, or the end. */
  protected find(at: number, pattern: RegExp): number {
    while (at < this.trees.length && !pattern.test(this.text(at))) {
      at++;
    }
    return at;
  }

  protected isFragment(at: number, ...specifiers: string[]): boolean {
    const tree = this.trees[at];
    return tree?.kind === "fragment" && specifiers.includes(tree.specifier);
  }

  protected isBlock(at: number): boolean {
    return this.text(at) === "{" || this.isFragment(at, "block");
  }

  protected isName(at: number): boolean {
    return this.trees[at]?.kind === "word" && !KEYWORD.test(this.text(at));
  }

  protected nested(read: () => End): End {
    if (++this.depth > macroLimits.bracketDepth) {
      throw new CannotExpand("a fragment nests too deeply");
    }
    const end = read();
    this.depth--;
    return end;
  }

  /** `<=`, `>>` and `<<=` are one token each. */
  protected afterToken(at: number): number {
    const first = this.text(at);
    const continuesWith = (end: number, text: string): boolean =>
      areJoined(this.trees[end - 1], this.trees[end]) && this.text(end) === text;
    if (first !== "<" && first !== ">") {
      return at + 1;
    }
    const end = continuesWith(at + 1, first) ? at + 2 : at + 1;
    return continuesWith(end, "=") ? end + 1 : end;
  }

  protected attributes(at: number): number {
    while (this.text(at) === "#" && this.text(at + 1) === "[") {
      at += 2;
    }
    return at;
  }

  protected angleBrackets(at: number): End {
    for (let depth = 0; at < this.trees.length; at++) {
      const text = this.text(at);
      depth += Number(text === "<") - Number(text === ">");
      if (depth === 0) {
        return at + 1;
      }
    }
    return undefined;
  }

  /** In an expression, generic arguments need a `::` before them. */
  protected path(start: number, position: "type" | "expression"): End {
    let at: End = this.skip(start, "::");
    while (at !== undefined) {
      if (this.text(at) === "<") {
        at = this.angleBrackets(at);
      } else if (this.isName(at) || this.isFragment(at, "path", "ty")) {
        at++;
        if (position === "type" && this.text(at) === "<") {
          at = this.angleBrackets(at);
        } else if (position === "type" && this.text(at) === "(") {
          at = this.returnType(at + 1);
        }
      } else {
        return undefined;
      }
      if (at === undefined || this.text(at) !== "::") {
        return at;
      }
      at++;
    }
    return undefined;
  }

  protected pathOrMacroCall(start: number, position: "type" | "expression"): End {
    const at = this.path(start, position);
    return at !== undefined && this.text(at) === "!" && this.trees[at + 1]?.kind === "group" ? at + 2 : at;
  }

  protected returnType(at: number): End {
    return this.text(at) === "->" ? this.nested(() => this.type(at + 1, false)) : at;
  }

  protected type(start: number, takesBounds = true): End {
    let at = this.singleType(start);
    while (takesBounds && at !== undefined && this.text(at) === "+") {
      at = this.singleType(at + 1) ?? at + 1;
    }
    return at;
  }

  protected singleType(start: number): End {
    let at: End = start;
    while (at !== undefined) {
      const text = this.text(at);
      const isLifetime: boolean = this.trees[at]?.kind === "lifetime";
      if (text === "for" && this.text(at + 1) === "<") {
        at = this.angleBrackets(at + 1);
      } else if (text === "&" || text === "&&") {
        at = this.skip(this.trees[at + 1]?.kind === "lifetime" ? at + 2 : at + 1, "mut");
      } else if (text === "*" || (text === "extern" && this.trees[at + 1]?.kind === "string")) {
        at += 2;
      } else if (/^(?:\?|impl|unsafe|extern)$/.test(text) || (text === "dyn" && this.text(at + 1) !== "::")) {
        at++;
      } else if (text === "fn") {
        return this.text(at + 1) === "(" ? this.returnType(at + 2) : undefined;
      } else {
        return isLifetime || /^[([!_]$/.test(text) ? at + 1 : this.pathOrMacroCall(at, "type");
      }
    }
    return undefined;
  }
}
