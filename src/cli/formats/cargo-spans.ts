// Places in a file as rustc's JSON gives them: in lines and characters for an editor, and in bytes for rustfix.

import type { Range } from "../../review/report.js";

export interface Span {
  file_name: string;
  byte_start: number;
  byte_end: number;
  line_start: number;
  line_end: number;
  column_start: number;
  column_end: number;
  is_primary: boolean;
  text: { text: string; highlight_start: number; highlight_end: number }[];
  label: string | null;
  suggested_replacement: string | null;
  suggestion_applicability: "MachineApplicable" | null;
  expansion: null;
}

interface Line {
  /** Without its line end, and the first without a BOM. */
  characters: () => string[];
  startByte: number;
}

export class SpannedFile {
  private readonly lines: Line[];
  private readonly lineEnd: string;

  constructor(
    private readonly name: string,
    content: Uint8Array = new Uint8Array(),
  ) {
    const text = new TextDecoder().decode(content);
    this.lineEnd = /\r?\n/.exec(text)?.[0] ?? "\n";
    // The decoder has dropped the BOM, which rustc counts in bytes but not in columns.
    let nextByte = content[0] === 0xef && content[1] === 0xbb && content[2] === 0xbf ? 3 : 0;
    this.lines = text.split("\n").map((line) => {
      const startByte = nextByte;
      nextByte += Buffer.byteLength(line) + 1;
      return { characters: () => [...line.replace(/\r$/, "")], startByte };
    });
  }

  span({ line, column, endLine, endColumn }: Range): Span {
    return {
      file_name: this.name,
      byte_start: this.byteAt(line, column),
      byte_end: this.byteAt(endLine, endColumn),
      line_start: line,
      line_end: endLine,
      column_start: column,
      column_end: endColumn,
      is_primary: true,
      text: this.lines.slice(line - 1, endLine).map(({ characters }, index) => ({
        text: characters().join(""),
        highlight_start: index === 0 ? column : 1,
        highlight_end: line + index === endLine ? endColumn : characters().length + 1,
      })),
      label: null,
      suggested_replacement: null,
      suggestion_applicability: null,
      expansion: null,
    };
  }

  /** All of a line but its indentation. */
  lineSpan(line: number): Span {
    const characters = this.lines[line - 1]?.characters() ?? [];
    const column = Math.max(0, characters.join("").search(/\S/)) + 1;
    return this.span({ line, column, endLine: line, endColumn: characters.length + 1 });
  }

  suggestion(edit: Range & { text: string }): Span {
    return {
      ...this.span(edit),
      suggested_replacement: edit.text.replaceAll("\n", this.lineEnd),
      suggestion_applicability: "MachineApplicable",
    };
  }

  private byteAt(line: number, column: number): number {
    const found = this.lines[line - 1];
    return found
      ? found.startByte +
          Buffer.byteLength(
            found
              .characters()
              .slice(0, column - 1)
              .join(""),
          )
      : 0;
  }
}
