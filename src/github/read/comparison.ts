import { z } from "zod";
import type { RepositoryApi } from "../api/repository-api.js";
import type { Proposal } from "./proposal.js";

/** A comparison lists no more files, and does not say when it stops. */
const LISTED_FILES = 300;

export interface Comparison {
  mergeBase: string;
  /** Known if the base branch itself was compared. */
  baseTip?: string;
  /** Old and new names of the changed files, if these are surely all. */
  paths?: string[];
}

const comparisonSchema = z.object({
  base_commit: z
    .object({ sha: z.hash("sha1") })
    .optional()
    .catch(undefined),
  merge_base_commit: z.object({ sha: z.string() }),
  files: z.array(z.object({ filename: z.string(), previous_filename: z.string().nullish() })).default([]),
});

export async function compare(
  api: RepositoryApi,
  { headSha, baseSha, baseRef, pull }: Proposal,
): Promise<Comparison> {
  const route = "/compare/{base}...{head}";
  const from = (base: string): Record<string, unknown> => ({ base, head: headSha, per_page: 1 });
  // From a stale `baseSha`, what the author merged in from the base branch would count as theirs. But once the
  // pull request is merged, the branch holds all of it.
  const withBranch = pull?.isOpen
    ? await api.readIfExists(route, from(baseRef), comparisonSchema)
    : undefined;
  const { merge_base_commit, files } = withBranch ?? (await api.read(route, from(baseSha), comparisonSchema));
  const isWhole =
    files.length > 0 && files.length < LISTED_FILES && files.length >= (pull?.changedFiles ?? 0);
  return {
    mergeBase: merge_base_commit.sha,
    baseTip: withBranch?.base_commit?.sha,
    paths: isWhole
      ? files.flatMap((file) => [file.filename, file.previous_filename ?? file.filename])
      : undefined,
  };
}
