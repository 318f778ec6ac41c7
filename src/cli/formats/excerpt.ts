// The line of source under a diagnostic, and its carets. Columns count code points, while a terminal counts cells.

import type { Finding } from "../../review/report.js";
import { harmless } from "../terminal.js";

/** In characters. A longer line is cut around the finding. */
const LONGEST_LINE = 160;
const CONTEXT = 50;

export type Measure = (text: string) => number;

/** Loads the tables of wide and combining characters only if some line needs them. */
export async function measureFor(findings: readonly Finding[]): Promise<Measure> {
  if (findings.every(({ sourceLine }) => /^[\t -~]*$/.test(sourceLine))) {
    return (text) => text.length;
  }
  return (await import("string-width")).default;
}

/** Tabs become four spaces, as in rustc's output, so that carets line up on any terminal. */
export function displayed(source: string): string {
  return harmless(source.replaceAll("\t", "    "));
}

export function shortened(source: string): string {
  const characters = [...source];
  return characters.length > LONGEST_LINE ? `${characters.slice(0, LONGEST_LINE).join("")}...` : source;
}

/** A finding's line as it is shown, and the carets that go under it. */
export function excerpt(finding: Finding, measure: Measure): { source: string; carets: string } {
  const characters = [...finding.sourceLine.trimEnd()];
  const start = finding.column - 1;
  const end = finding.endLine === finding.line ? finding.endColumn - 1 : characters.length;
  const from = characters.length > LONGEST_LINE ? Math.max(0, start - CONTEXT) : 0;
  const part = (first: number, last?: number): string => characters.slice(first, last).join("");

  const lead = from > 0 ? "..." : "";
  const indent = measure(displayed(lead + part(from, start)));
  const width = measure(displayed(part(start, Math.min(end, from + LONGEST_LINE))));
  return {
    source: displayed(lead + shortened(part(from))),
    carets: " ".repeat(indent) + "^".repeat(Math.max(1, width)),
  };
}
