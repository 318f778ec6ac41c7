// One Rust file at one commit. It is decoded and parsed on first use, since a review needs the facts of few of the
// files that it holds. It also knows why a file could not be read, and turns offsets into lines and columns.

import { lastAtMost } from "../../collections.js";
import { decode, type Decoded, type FileContent, isUnread } from "./decode.js";
import type { FileFacts, Span } from "./facts.js";
import { extractFacts, findErrors } from "./file.js";
import { emptyItems } from "./items.js";
import { ParseLimitError } from "./parse-limits.js";
import { describeErrors } from "./problems.js";

/** Gives the facts of a text, from a cache or by calling `extract`. */
export type FactsProvider = (text: string, extract: (text: string) => FileFacts) => FileFacts;

interface Parsed {
  facts: FileFacts;
  /** The limit that stopped the parser. All of the file is then opaque. */
  pastLimit?: string;
}

export class SourceFile {
  private readonly cache: { decoded?: Decoded; parsed?: Parsed; errors?: { description?: string } } = {};
  private lineStarts?: number[];

  constructor(
    readonly path: string,
    private readonly content: FileContent,
    private readonly provideFacts: FactsProvider,
  ) {}

  get isUnread(): boolean {
    return isUnread(this.content);
  }

  get isParsed(): boolean {
    return this.cache.parsed !== undefined;
  }

  get text(): string {
    return this.decoded.text;
  }

  get facts(): FileFacts {
    return this.parsed.facts;
  }

  /** Nothing in it may be reported on. */
  get isRefused(): boolean {
    return this.refusal !== undefined;
  }

  /** Why all or part of its declarations could not be read. */
  get problem(): string | undefined {
    return this.facts.syntaxErrorAt === undefined ? this.refusal : this.findAnyProblem();
  }

  /** The same for its bodies too, at the cost of a whole parse. */
  findAnyProblem(): string | undefined {
    return this.refusal ?? (this.cache.errors ??= { description: this.describeErrors() }).description;
  }

  private get refusal(): string | undefined {
    return this.decoded.problem ?? this.parsed.pastLimit;
  }

  private get decoded(): Decoded {
    return (this.cache.decoded ??= decode(this.content));
  }

  private get parsed(): Parsed {
    return (this.cache.parsed ??= this.parse());
  }

  private parse(): Parsed {
    try {
      return { facts: this.provideFacts(this.text, extractFacts) };
    } catch (error) {
      const items = emptyItems();
      items.opaque.push({ kind: "syntax-error", name: "", cfg: [], start: 0, end: this.text.length });
      return { facts: { items, suppressions: [] }, pastLimit: limitBehind(error) };
    }
  }

  private describeErrors(): string | undefined {
    try {
      const errors = findErrors(this.text);
      const { syntaxErrorAt } = this.facts;
      if (!errors.length && syntaxErrorAt !== undefined) {
        errors.push({ start: syntaxErrorAt, end: syntaxErrorAt });
      }
      return errors.length ? describeErrors(this.text, errors, (at) => this.position(at).line) : undefined;
    } catch (error) {
      return limitBehind(error);
    }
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

/** The message of a {@link ParseLimitError}. Any other error is thrown on. */
function limitBehind(error: unknown): string {
  if (error instanceof ParseLimitError) {
    return error.message;
  }
  throw error;
}
