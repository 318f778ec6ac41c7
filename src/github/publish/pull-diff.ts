import { z } from "zod";
import type { Finding } from "../../review/report.js";
import { unlessRefused } from "../api/github-error.js";
import type { RepositoryApi } from "../api/repository-api.js";
import type { CommentLines } from "../text/comment-body.js";

/** GitHub's own patches by path. It has none for a large file, and lists no more than 3,000 files. */
export type Patches = ReadonlyMap<string, string | undefined>;

const filesSchema = z.array(z.object({ filename: z.string(), patch: z.string().nullish() }));

export async function readPatches(api: RepositoryApi, number: number): Promise<Patches> {
  // A diff that is too large to generate is a 422.
  const files = await unlessRefused(api.readPages("/pulls/{number}/files", { number }, filesSchema), 422);
  return new Map(files?.map(({ filename, patch }) => [filename, patch ?? undefined]));
}

/** The lines of the fix if a suggestion can sit on them, else the first line of the finding that is in the diff. */
export function linesFor({ path, line, endLine, fix }: Finding, patches: Patches): CommentLines | undefined {
  const stretches = stretchesOf(patches.get(path) ?? "");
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

/** Runs of the new file's lines that a comment can span: within one hunk, and not across deleted lines. */
function stretchesOf(patch: string): { first: number; last: number }[] {
  const stretches = [];
  let next = 0;
  for (const row of patch.split("\n")) {
    const [, hunkStart] = /^@@ -[\d,]+ \+(\d+)/.exec(row) ?? [];
    if (hunkStart) {
      next = Number(hunkStart);
    }
    if (hunkStart || row.startsWith("-")) {
      stretches.push({ first: next, last: next - 1 });
    }
    const open = stretches.at(-1);
    if (open && /^[ +]/.test(row)) {
      open.last = next++;
    }
  }
  return stretches.filter(({ first, last }) => first <= last);
}
