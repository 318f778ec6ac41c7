// Where a finding's comment or annotation stands.
import type { Finding } from "../../review/report.js";
import { manifestsAbove } from "../../review/snapshot.js";
import type { Assessment } from "../assess.js";
import { hunksOf, patchAt, type Patches, type PatchRow } from "../read/patches.js";
import type { CommentLines } from "../text/comment-body.js";
import { quote } from "../text/markdown.js";

/** The lines of the fix if a suggestion can sit on them, else the first line of the finding that is in the diff. */
export function linesFor(finding: Finding, patches: Patches): CommentLines | undefined {
  const { path, line, endLine, side, fix } = finding;
  const patch = patchAt(patches, finding);
  if (patch && side) {
    const row = rowAtBase(finding, hunksOf(patch));
    return row && { path: patch.path, side, line: row.baseLine, endLine: row.baseLine };
  }
  const stretches = hunksOf(patch).flatMap(stretchesOf);
  if (fix?.path === path) {
    const range = fix.suggestion;
    const fits = stretches.some(({ first, last }) => first <= range.line && range.endLine <= last);
    if (fits && range.line <= line && line <= range.endLine) {
      return { path, line: range.line, endLine: range.endLine };
    }
  }
  const stretch = stretches.find(({ first, last }) => first <= endLine && line <= last);
  if (!stretch) {
    return undefined;
  }
  const visible = Math.max(line, stretch.first);
  return { path, line: visible, endLine: visible };
}

/**
 * An annotation can stand only on the head. That of a deleted line goes just above the gap, or else to the top of its
 * file. If the file is gone too, it goes to the package's manifest.
 */
export function placedAtHead(finding: Finding, { patches, isAtHead }: Assessment): Finding {
  if (!finding.side) {
    return finding;
  }
  const patch = patches && patchAt(patches, finding);
  const file = patch?.path ?? finding.path;
  const path = [file, ...manifestsAbove(file)].find(isAtHead) ?? file;
  const gap = path === file ? rowAtBase(finding, hunksOf(patch))?.line : undefined;
  const line = Math.max((gap ?? 1) - 1, 1);
  const message = `${finding.message} (it was at ${quote(`${finding.path}:${finding.line}`)})`;
  return { ...finding, side: undefined, path, line, endLine: line, column: 1, endColumn: 1, message };
}

function rowAtBase({ line, endLine }: Finding, hunks: PatchRow[][]): PatchRow | undefined {
  const rows = hunks.flat().filter(({ baseLine }) => line <= baseLine && baseLine <= endLine);
  return rows.find(({ kind }) => kind === "deleted") ?? rows.find(({ kind }) => kind === "context");
}

/** Runs of the new file's lines that a comment can span: within one hunk, and not across deleted lines. */
function stretchesOf(hunk: readonly PatchRow[]): { first: number; last: number }[] {
  const stretches: { first: number; last: number }[] = [];
  for (const [index, { kind, line }] of hunk.entries()) {
    const open = hunk[index - 1]?.kind === "deleted" ? undefined : stretches.at(-1);
    if (kind !== "deleted" && open) {
      open.last = line;
    } else if (kind !== "deleted") {
      stretches.push({ first: line, last: line });
    }
  }
  return stretches;
}
