// Applies fixes to the bytes of one file. Edits are given in lines and code points, as the report has them, so
// they hold whatever line ends the file has.

import type { Fix } from "./report.js";

/** Takes the fixes for one file, and keeps its BOM and line ends. A fix that overlaps an earlier one is left out. */
export function applyFixes(content: Uint8Array, fixes: readonly Fix[]): Uint8Array {
  const text = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(content);
  const lineStarts = [
    text.startsWith("\uFEFF") ? 1 : 0,
    ...[...text.matchAll(/\n/g)].map(({ index }) => index + 1),
  ];
  const offsetOf = (line: number, column: number): number => {
    const start = lineStarts[line - 1] ?? text.length;
    return start + [...text.slice(start, lineStarts[line])].slice(0, column - 1).join("").length;
  };
  const lineEndNear = (line: number): string =>
    text[(lineStarts[line] ?? lineStarts.at(-1) ?? 0) - 2] === "\r" ? "\r\n" : "\n";

  const accepted: { start: number; end: number; text: string }[] = [];
  for (const fix of fixes) {
    const edits = fix.edits.map((edit) => ({
      start: offsetOf(edit.line, edit.column),
      end: offsetOf(edit.endLine, edit.endColumn),
      text: edit.text.replaceAll("\n", lineEndNear(edit.line)),
    }));
    if (!edits.some((edit) => accepted.some((other) => edit.start <= other.end && other.start <= edit.end))) {
      accepted.push(...edits);
    }
  }
  accepted.sort((a, b) => a.start - b.start);
  const pieces = accepted.map(
    (edit, index) => text.slice(accepted[index - 1]?.end ?? 0, edit.start) + edit.text,
  );
  return Buffer.from(pieces.join("") + text.slice(accepted.at(-1)?.end ?? 0));
}
