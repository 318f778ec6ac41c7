import { hunksOf } from "./git.js";
import type { Comment, Pull } from "./pull.js";

/** Where a comment stands on the current head. Its lines are `null` once it is outdated. */
export function positionOf(pull: Pull, comment: Comment): { start_line: number | null; line: number | null } {
  const { original_line: last, original_start_line: start } = comment;
  const first = start ?? last;
  if (comment.side === "LEFT") {
    const hunks = hunksOf(pull.files().find(({ filename }) => filename === comment.path)?.patch);
    const isShown = hunks.some(({ oldStart, oldLength }) => oldStart <= last && last < oldStart + oldLength);
    return { start_line: null, line: isShown ? last : null };
  }
  const file = pull.repository.git
    .diff(comment.original_commit_id, pull.head, 0)
    .find((entry) => (entry.previous_filename ?? entry.filename) === comment.path);
  // A hunk that only inserts names the line before it.
  const hunks = hunksOf(file?.patch).map((hunk) => ({
    from: hunk.oldLength === 0 ? hunk.oldStart + 1 : hunk.oldStart,
    ...hunk,
  }));
  const touched = hunks.some(({ from, oldLength }) => from <= last && from + oldLength > first);
  if (touched || (file && file.status !== "modified")) {
    return { start_line: null, line: null };
  }
  const shift = hunks.reduce((sum, hunk) => sum + (hunk.from <= first ? hunk.length - hunk.oldLength : 0), 0);
  return { start_line: start === null ? null : start + shift, line: last + shift };
}
