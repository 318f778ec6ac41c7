import { decode } from "./decode.js";
import type { FileFacts, Span } from "./facts.js";
import { lastAtMost } from "./collections.js";
import { ParseLimitError } from "./parse-limits.js";
import { extractFacts, findSyntaxError } from "./syntax/file.js";
import { emptyItems } from "./syntax/items.js";

/** Gives the facts of a text, from a cache or by calling `extract`. */
export type FactsProvider = (text: string, extract: (text: string) => FileFacts) => FileFacts;

/** A Rust file, decoded and parsed on first use. */
export class SourceFile {
  private decoded?: { text: string; problem?: string };
  private parsed?: FileFacts;
  private pastLimit?: string;
  private lineStarts?: number[];

  /** `content` is the bytes, or the reason why they were not read. */
  constructor(
    readonly path: string,
    private readonly content: Uint8Array | string,
    private readonly provideFacts: FactsProvider,
  ) {}

  get isUnread(): boolean {
    return typeof this.content === "string";
  }

  get isParsed(): boolean {
    return this.parsed !== undefined;
  }

  get text(): string {
    this.decoded ??= decode(this.content);
    return this.decoded.text;
  }

  get facts(): FileFacts {
    try {
      return (this.parsed ??= this.provideFacts(this.text, extractFacts));
    } catch (error) {
      if (!(error instanceof ParseLimitError)) {
        throw error;
      }
      this.pastLimit = error.message;
      const items = emptyItems();
      items.opaque.push({ kind: "syntax-error", name: "", cfg: [], start: 0, end: this.text.length });
      return (this.parsed = { items, suppressions: [] });
    }
  }

  /** Nothing in it may be reported on. */
  get isRefused(): boolean {
    return this.problem !== undefined && (this.decoded?.problem ?? this.pastLimit) !== undefined;
  }

  /** Why all or part of its declarations could not be read. */
  get problem(): string | undefined {
    const syntaxError = this.describe(this.facts.syntaxErrorAt);
    return this.decoded?.problem ?? this.pastLimit ?? syntaxError;
  }

  /** The same for its bodies too, at the cost of a whole parse. */
  findAnyProblem(): string | undefined {
    try {
      return this.problem ?? this.describe(findSyntaxError(this.text));
    } catch (error) {
      if (error instanceof ParseLimitError) {
        return error.message;
      }
      throw error;
    }
  }

  private describe(errorAt: number | undefined): string | undefined {
    return errorAt === undefined ? undefined : `syntax error on line ${this.position(errorAt).line}`;
  }

  slice({ start, end }: Span): string {
    return this.text.slice(start, end);
  }

  /** Both start at 1; the column counts code points. */
  position(offset: number): { line: number; column: number } {
    const index = lastAtMost(this.starts, offset);
    return { line: index + 1, column: [...this.text.slice(this.starts[index], offset)].length + 1 };
  }

  /** Without the line end. */
  lineSpan(line: number): Span {
    return {
      start: this.starts[line - 1] ?? this.text.length,
      end: (this.starts[line] ?? this.text.length + 1) - 1,
    };
  }

  private get starts(): number[] {
    if (!this.lineStarts) {
      const { text } = this;
      this.lineStarts = [0];
      for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) {
        this.lineStarts.push(at + 1);
      }
    }
    return this.lineStarts;
  }
}
