// The syntax tree that the engine reads: plain objects with offsets into the original file. Types and fields have the
// names that tree-sitter's Rust grammar gives them.

import type { Span } from "./facts.js";
import { inNormalForm } from "./tokens.js";

/** Text to parse, and the file offset at which it begins. */
export interface Source {
  text: string;
  offset: number;
}

export class SyntaxNode implements Span {
  /** What it is to its parent, such as `name` or `body`. */
  field?: string;

  constructor(
    readonly type: string,
    readonly start: number,
    readonly end: number,
    private readonly source: Source,
    /** Named nodes and operators. */
    readonly children: SyntaxNode[] = [],
  ) {}

  /** As written, except that an identifier is in normal form. */
  get text(): string {
    const text = this.source.text.slice(this.start - this.source.offset, this.end - this.source.offset);
    return this.type.endsWith("identifier") ? inNormalForm(text) : text;
  }

  get span(): Span {
    return { start: this.start, end: this.end };
  }

  child(field: string): SyntaxNode | undefined {
    // These two run very often, and `find` would make a closure each time.
    for (let at = 0; at < this.children.length; at++) {
      if (this.children[at]?.field === field) {
        return this.children[at];
      }
    }
    return undefined;
  }

  childOfType(type: string): SyntaxNode | undefined {
    for (let at = 0; at < this.children.length; at++) {
      if (this.children[at]?.type === type) {
        return this.children[at];
      }
    }
    return undefined;
  }

  as(field: string | undefined): this {
    this.field = field;
    return this;
  }
}

export interface SyntaxTree {
  root: SyntaxNode;
  errors: Span[];
}

/** A block with one of these words may declare items. The inside of any other is no part of a tree of items. */
export const ITEM_KEYWORD =
  /(?<![\w'])(?:impl|struct|enum|union|use|type|fn|const|static|trait|mod|extern|macro_rules)\b/;
