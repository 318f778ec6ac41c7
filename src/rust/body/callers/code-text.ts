// A file's code, or one doc example, as tokens that know their brackets. It finds the function around a token without
// the parser, so that a search for callers parses only the few functions that have the name in them.

import { memoize } from "../../../memo.js";
import type { SyntaxNode } from "../../syntax/node.js";
import type { SourceFile } from "../../syntax/source-file.js";
import { depthChange, type Token, tokenize } from "../../syntax/tokens.js";
import { parseStatements } from "../parse.js";
import { type DocExample, docExamplesIn } from "./doc-examples.js";

export class CodeText {
  /** Their offsets count from the start of `text`. */
  readonly tokens: Token[];
  readonly text: string;
  /** Where `text` begins in the file. */
  readonly offset: number;
  /** For each token, the index of the bracket that it is inside, or -1. */
  private readonly outer: number[] = [];
  /** For each bracket, the index of its partner. */
  private readonly partners = new Map<number, number>();
  private readonly trees = new Map<number, SyntaxNode | undefined>();

  constructor(
    readonly file: SourceFile,
    readonly example?: DocExample,
  ) {
    this.text = example?.text ?? file.text;
    this.offset = example?.start ?? 0;
    this.tokens = tokenize(this.text);
    const open: number[] = [];
    this.tokens.forEach((token, index) => {
      const change = depthChange(token);
      const opening = change < 0 ? open.pop() : undefined;
      if (opening !== undefined) {
        this.partners.set(opening, index).set(index, opening);
      }
      this.outer.push(open.at(-1) ?? -1);
      if (change > 0) {
        open.push(index);
      }
    });
  }

  /** The text of the token, or nothing past either end. */
  at(index: number): string {
    return this.tokens[index]?.text ?? "";
  }

  partnerOf(bracket: number): number {
    return this.partners.get(bracket) ?? this.tokens.length;
  }

  /** The opening brackets that the token is inside, innermost first. */
  bracketsAround(index: number): number[] {
    const brackets: number[] = [];
    for (let open = this.outer[index] ?? -1; open >= 0; open = this.outer[open] ?? -1) {
      brackets.push(open);
    }
    return brackets;
  }

  /** The name of the macro whose input this bracket opens; `macro_rules` for a definition. */
  macroOpenedBy(bracket: number): string | undefined {
    if (this.at(bracket - 3) === "macro_rules" && this.at(bracket - 2) === "!") {
      return "macro_rules";
    }
    const isCall = this.at(bracket - 1) === "!" && this.tokens[bracket - 2]?.kind === "word";
    return isCall && !/^(if|while|match|return|in|else)$/.test(this.at(bracket - 2))
      ? this.at(bracket - 2)
      : undefined;
  }

  /** The indexes of `fn` and of the closing brace, for the innermost function around the token. */
  functionAround(index: number): { first: number; last: number } | undefined {
    for (const bracket of this.bracketsAround(index)) {
      const first = this.at(bracket) === "{" ? this.fnBefore(bracket) : undefined;
      if (first !== undefined) {
        return { first, last: this.partnerOf(bracket) };
      }
    }
    return undefined;
  }

  /** A block that holds the function around the token, or the whole of a doc example. `undefined` if it does not parse. */
  treeAround(index: number): SyntaxNode | undefined {
    const allOfExample = this.example && { first: 0, last: this.tokens.length - 1 };
    const range = this.functionAround(index) ?? allOfExample;
    if (!range) {
      return undefined;
    }
    if (!this.trees.has(range.first)) {
      const start = this.tokens[range.first]?.start ?? 0;
      const text = this.text.slice(start, this.tokens[range.last]?.end);
      this.trees.set(range.first, parseStatements(text, this.offset + start));
    }
    return this.trees.get(range.first);
  }

  private fnBefore(brace: number): number | undefined {
    for (let index = brace - 1; index > (this.outer[brace] ?? -1); index--) {
      const text = this.at(index);
      if (text === "fn" && this.at(index + 1) !== "(") {
        return index;
      }
      if (text === ";" || text === "}") {
        return undefined;
      }
      if (text === ")" || text === "]") {
        index = Math.min(index, this.partnerOf(index));
      }
    }
    return undefined;
  }
}

const codeOf = memoize((file: SourceFile) => new CodeText(file));

/** The file's own code and its doc examples, as far as they hold this text. */
export function codeTextsWith(file: SourceFile, text: string): CodeText[] {
  const examples = docExamplesIn(file).filter((example) => example.text.includes(text));
  return [codeOf(file), ...examples.map((example) => new CodeText(file, example))];
}
