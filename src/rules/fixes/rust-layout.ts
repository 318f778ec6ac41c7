// Lays out generated Rust as rustfmt does with its default settings, in the indentation of the file around it.

import { memoize } from "../../memo.js";
import type { SourceFile } from "../../rust/index.js";

const LINE_WIDTH = 100;
const STRUCT_LITERAL_WIDTH = 18;
const CALL_ARGUMENTS_WIDTH = 60;

export interface Indentation {
  /** Of the item's first line. */
  outer: string;
  /** What each further level adds. */
  unit: string;
}

export function indentationAt(file: SourceFile, offset: number): Indentation {
  const line = file.slice({ start: file.lineSpan(file.position(offset).line).start, end: offset });
  return { outer: /^[ \t]*/.exec(line)?.[0] ?? "", unit: indentUnit(file) };
}

/** The indentation of the first line inside a top-level item. */
const indentUnit = memoize(
  ({ text }: SourceFile): string => /^\S.*\{\n(\t| {2,4})[\w/#]/m.exec(text)?.[1] ?? "    ",
);

export function fitsLine(line: string): boolean {
  return [...line.replaceAll("\t", "    ")].length <= LINE_WIDTH;
}

/** `opening` ends in `(`, and `closing` starts with `)`. */
export function signatureLines(
  opening: string,
  params: readonly string[],
  closing: string,
  indentation: Indentation,
): string[] {
  const line = indentation.outer + opening + params.join(", ") + closing;
  return fitsLine(line) ? [line] : stacked(opening, params, closing, indentation);
}

export function literalLines(
  shape: "named" | "tuple",
  values: readonly string[],
  indentation: Indentation,
): string[] {
  const list = values.join(", ");
  const width = [...list].length;
  if (shape === "tuple") {
    const isShort = width <= CALL_ARGUMENTS_WIDTH || values.length === 1;
    return isShort ? [`${indentation.outer}Self(${list})`] : stacked("Self(", values, ")", indentation);
  }
  return width <= STRUCT_LITERAL_WIDTH
    ? [`${indentation.outer}Self { ${list} }`]
    : stacked("Self {", values, "}", indentation);
}

export function indented({ outer, unit }: Indentation): Indentation {
  return { outer: outer + unit, unit };
}

function stacked(
  opening: string,
  items: readonly string[],
  closing: string,
  { outer, unit }: Indentation,
): string[] {
  return [outer + opening, ...items.map((item) => `${outer}${unit}${item},`), outer + closing];
}
