// What a gap rule sees and gives back. A rule looks at the tokens around one place, and answers with text of the same
// length that the grammar accepts there, so that every offset in the tree still fits the original.

import type { Span } from "../facts.js";
import { CLOSING_BRACKET, depthChange, type Token } from "../tokens.js";

/** `text` replaces the span, and is padded with spaces. */
export interface Respelling extends Span {
  text: string;
}

/** One kind of valid Rust that the grammar rejects. Gives nothing if the code at the cursor is of another. */
export type GapRule = (cursor: TokenCursor) => Respelling[] | undefined;

/** Bounds the search for the end of a list or clause, so that broken code does not take quadratic time. */
const FARTHEST_LOOK = 500;

/** A place in a list of tokens. All distances count tokens from it. */
export class TokenCursor {
  private index = -1;
  private typeDeclarationEnd = -1;
  private parametersEnd = -1;
  private readonly closingIndexes = new Map<number, number>();

  /** `errors` are those of the last attempt to parse, in order. */
  constructor(
    private readonly source: string,
    private readonly tokens: readonly Token[],
    private readonly errors: readonly Span[],
  ) {
    const open: number[] = [];
    tokens.forEach((token, index) => {
      const change = depthChange(token);
      if (change > 0) {
        open.push(index);
      } else if (change < 0) {
        const opening = open.pop() ?? -1;
        // Respelling a pair that does not match, or any pair around it, would mend it.
        if (CLOSING_BRACKET[tokens[opening]?.text ?? ""] === token.text) {
          this.closingIndexes.set(opening, index);
        } else {
          open.length = 0;
        }
      }
    });
  }

  /** Moves to the token at `index`. It only moves forward. */
  moveTo(index: number): void {
    this.index = index;
    if (this.is(0, "struct", "enum", "union") && this.isWord(1) && this.is(2, "<", "(", "{", "where")) {
      const body = this.find(2, "{", ";") ?? 0;
      this.typeDeclarationEnd = Math.max(this.typeDeclarationEnd, index + (this.closing(body) ?? body));
    } else if (this.is(0, "fn") && this.isWord(1)) {
      this.parametersEnd = index + (this.closing(this.find(2, "(") ?? 0) ?? 0);
    }
  }

  /** Between a function's name and the end of its parameters. */
  get isInParameters(): boolean {
    return this.index <= this.parametersEnd;
  }

  /** Inside a `struct`, `enum` or `union`. */
  get isInTypeDeclaration(): boolean {
    return this.index <= this.typeDeclarationEnd;
  }

  token(distance: number): Token | undefined {
    return this.tokens[this.index + distance];
  }

  /** Empty past either end. A raw identifier keeps its `r#`, so that it is never taken for a keyword. */
  text(distance: number): string {
    const token = this.token(distance);
    return token ? this.source.slice(token.start, token.end) : "";
  }

  is(distance: number, ...texts: string[]): boolean {
    return texts.includes(this.text(distance));
  }

  isWord(distance: number): boolean {
    return this.token(distance)?.kind === "word";
  }

  /** For spellings that are right in one context and wrong in another: the parser tells which this is. */
  touchesError(from: number, to: number): boolean {
    const { start, end } = this.span(from, to);
    return this.errors.some((error) => error.start <= end && error.end >= start);
  }

  /** The distance of the bracket that closes the one at `distance`, if that is an opening bracket and is closed. */
  closing(distance: number): number | undefined {
    const index = this.closingIndexes.get(this.index + distance);
    return index === undefined ? undefined : index - this.index;
  }

  /** The distance of the first of `texts` from `from` on, passing over brackets and generic arguments. */
  find(from: number, ...texts: string[]): number | undefined {
    let angles = 0;
    for (let at = from, steps = 0; steps < FARTHEST_LOOK; at++, steps++) {
      if (angles <= 0 && this.is(at, ...texts)) {
        return at;
      }
      if (this.is(at, "", ")", "]", "}")) {
        break;
      }
      angles += Number(this.is(at, "<")) - Number(this.is(at, ">"));
      at = this.closing(at) ?? at;
    }
    return undefined;
  }

  /** The length of the text from one token to another. Here and below, both ends are included. */
  width(from: number, to: number): number {
    const { start, end } = this.span(from, to);
    return end - start;
  }

  replace(from: number, to: number, text: string): Respelling[] {
    return [{ ...this.span(from, to), text }];
  }

  blank(from = 0, to = from): Respelling[] {
    return this.replace(from, to, "");
  }

  /** Spells the tokens as one plain identifier. */
  asName(from = 0, to = from): Respelling[] {
    return this.replace(from, to, "x".repeat(this.width(from, to)));
  }

  /** Blanks what is between the bracket at `open` and the one that closes it. */
  blankInside(open: number): Respelling[] {
    const close = this.closing(open) ?? open;
    return close > open + 1 ? this.blank(open + 1, close - 1) : [];
  }

  private span(from: number, to: number): Span {
    const start = this.token(from)?.start ?? 0;
    return { start, end: this.token(to)?.end ?? start };
  }
}
