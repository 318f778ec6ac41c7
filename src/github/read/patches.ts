// GitHub's own patches, which say where a comment may stand.
import { z } from "zod";
import { unlessRefused } from "../api/github-error.js";
import type { RepositoryApi } from "../api/repository-api.js";

/** By path at the head, or at the base for a file that is deleted. GitHub lists no more than 3,000 files. */
export type Patches = ReadonlyMap<string, FilePatch>;

export interface FilePatch {
  path: string;
  basePath: string;
  /** A large file has none. */
  text?: string;
}

export interface PatchRow {
  kind: "added" | "deleted" | "context";
  /** On the side that lacks the row, the number of the next line. */
  baseLine: number;
  line: number;
}

export const patchSchema = z.object({
  filename: z.string(),
  previous_filename: z.string().nullish(),
  patch: z.string().nullish(),
});

export function patchesOf(files: readonly z.infer<typeof patchSchema>[]): Patches {
  return new Map(
    files.map(({ filename: path, previous_filename, patch }) => [
      path,
      { path, basePath: previous_filename ?? path, text: patch ?? undefined },
    ]),
  );
}

export async function readPatches(api: RepositoryApi, number: number): Promise<Patches> {
  // A diff that is too large to generate is a 422.
  const files = api.readPages("/pulls/{number}/files", { number }, z.array(patchSchema));
  return patchesOf((await unlessRefused(files, 422)) ?? []);
}

export function patchAt(
  patches: Patches,
  { path, side }: { path: string; side?: "base" },
): FilePatch | undefined {
  return side ? [...patches.values()].find(({ basePath }) => basePath === path) : patches.get(path);
}

const ROW_KINDS: Record<string, PatchRow["kind"]> = { "+": "added", "-": "deleted", " ": "context" };

export function hunksOf(patch: FilePatch | undefined): PatchRow[][] {
  const hunks: PatchRow[][] = [];
  let [baseLine, line] = [0, 0];
  for (const row of patch?.text?.split("\n") ?? []) {
    const header = /^@@ -(\d+)[\d,]* \+(\d+)/.exec(row);
    const kind = ROW_KINDS[row.charAt(0)];
    if (header) {
      [baseLine, line] = [Number(header[1]), Number(header[2])];
      hunks.push([]);
    } else if (kind) {
      hunks.at(-1)?.push({ kind, baseLine, line });
      baseLine += Number(kind !== "added");
      line += Number(kind !== "deleted");
    }
  }
  return hunks;
}
