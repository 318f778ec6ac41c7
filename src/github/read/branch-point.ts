// Finds the merge base. A comparison gives it in one request, but GitHub refuses one whose diff is slow to make,
// and under load answers 500.
import { z } from "zod";
import { GitHubError, isGitHubError } from "../api/github-error.js";
import type { RepositoryApi } from "../api/repository-api.js";
import { type Patches, patchesOf, patchSchema } from "./patches.js";
import type { Proposal } from "./proposal.js";

/** A comparison lists no more files, and does not say when it stops. */
const LISTED_FILES = 300;
/** The same for a pull request's commits. */
const LISTED_COMMITS = 250;

/** Where a change leaves its base branch. */
export interface BranchPoint {
  mergeBase: string;
  /** A push has nothing in common with what was there, so all its code is new. `mergeBase` is then the head. */
  isAllNew?: boolean;
  /** Known if the base branch itself was compared. */
  baseTip?: string;
  /** Old and new names of the changed files, if these are surely all. */
  paths?: string[];
  /** GitHub's patch of each of those files, where it gives one. */
  patches?: Patches;
}

const comparisonSchema = z.object({
  base_commit: z
    .object({ sha: z.hash("sha1").or(z.hash("sha256")) })
    .optional()
    .catch(undefined),
  merge_base_commit: z.object({ sha: z.string() }),
  files: z.array(patchSchema).default([]),
});
const commitsSchema = z.array(z.object({ sha: z.string(), parents: z.array(z.object({ sha: z.string() })) }));
const commitTimeSchema = z
  .object({ committer: z.object({ date: z.string() }) })
  .transform(({ committer }) => Date.parse(committer.date));

export async function findBranchPoint(api: RepositoryApi, proposal: Proposal): Promise<BranchPoint> {
  const allNew = { mergeBase: proposal.headSha, isAllNew: true };
  if (proposal.push && !proposal.push.baseSha) {
    return allNew;
  }
  let failure: unknown;
  // Only the first page has the diff, and every page has the merge base.
  for (const page of [1, 2]) {
    try {
      return await compare(api, proposal, page);
    } catch (error) {
      if (proposal.push && isGitHubError(error, "refusal", 404) && /common ancestor/i.test(error.message)) {
        return allNew;
      }
      if (!isUnavailable(error)) {
        throw error;
      }
      failure = error;
    }
  }
  // A merge group is built on its base commit, and so is a push that is not forced.
  const mergeBase = proposal.pull
    ? await newestCommitBelow(api, proposal.pull.number, proposal.headSha)
    : proposal.baseSha;
  if (!mergeBase) {
    throw failure;
  }
  return { mergeBase };
}

function isUnavailable(error: unknown): boolean {
  if (!(error instanceof GitHubError) || error.waitMs) {
    return false;
  }
  return error.status === 422 || (error.status ?? 0) >= 500 || error.message.includes("taking too long");
}

async function compare(
  api: RepositoryApi,
  { headSha, baseSha, baseRef, pull }: Proposal,
  page: number,
): Promise<BranchPoint> {
  const route = "/compare/{base}...{head}";
  const query = { head: headSha, per_page: 1, ...(page > 1 && { page }) };
  // From a stale `baseSha`, what the author merged in from the base branch would count as theirs. But once the
  // pull request is merged, the branch holds all of it.
  const withBranch = pull?.isOpen
    ? await api.readIfExists(route, { ...query, base: baseRef }, comparisonSchema)
    : undefined;
  const { merge_base_commit, files } =
    withBranch ?? (await api.read(route, { ...query, base: baseSha }, comparisonSchema));
  const listsAll =
    files.length > 0 && files.length < LISTED_FILES && files.length >= (pull?.changedFiles ?? 0);
  return {
    mergeBase: merge_base_commit.sha,
    baseTip: withBranch?.base_commit?.sha,
    ...(listsAll && {
      paths: files.flatMap((file) => [file.filename, file.previous_filename ?? file.filename]),
      patches: patchesOf(files),
    }),
  };
}

/**
 * A parent of a pull request's commit that is not itself one of them lies on the base branch. There are several if
 * the author merged that branch in. Gives `undefined` if the list of commits is cut short or is of another head.
 */
async function newestCommitBelow(
  api: RepositoryApi,
  number: number,
  headSha: string,
): Promise<string | undefined> {
  const commits = await api.readPages("/pulls/{number}/commits", { number }, commitsSchema);
  const own = new Set(commits.map(({ sha }) => sha));
  const parents = new Set(commits.flatMap((commit) => commit.parents.map(({ sha }) => sha)));
  if (commits.length >= LISTED_COMMITS || !own.has(headSha) || parents.has(headSha)) {
    return undefined;
  }
  const below = [...parents].filter((sha) => !own.has(sha));
  if (below.length <= 1) {
    return below[0];
  }
  const dated = [];
  for (const sha of below) {
    dated.push({ sha, time: await api.read("/git/commits/{sha}", { sha }, commitTimeSchema) });
  }
  return dated.sort((left, right) => right.time - left.time)[0]?.sha;
}
