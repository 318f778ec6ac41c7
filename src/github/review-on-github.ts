// The two ways in for the App, the Action and the CLI: a review that only reads, and one that publishes.
import { ReviewError } from "../review/review-error.js";
import { GitHubError, isGitHubError } from "./api/github-error.js";
import { RepositoryApi } from "./api/repository-api.js";
import { assess, type Assessment } from "./assess.js";
import { type ReviewOutcome, type Reviewed, reviewedFrom } from "./outcome.js";
import { withoutComments } from "./publish/sync-comments.js";
import { atCommit, type Proposal, readProposal } from "./read/proposal.js";
import { ReviewAttempt } from "./review-attempt.js";
import { cacheOf, type GitHubReviewOptions, type PreviewOptions } from "./review-options.js";
import { readWaivers } from "./waivers/index.js";

export type { ReviewOutcome, Reviewed } from "./outcome.js";
export type { GitHubReviewOptions, PreviewOptions, PushTarget, ReviewTarget } from "./review-options.js";

/** Reviews without writing anything. Rejects with a `ReviewError` if the review cannot be done. */
export async function previewOnGitHub(options: PreviewOptions): Promise<Reviewed> {
  const api = new RepositoryApi(options);
  try {
    const proposal = atCommit(await readProposal(api, options.target), options.target.headSha);
    const cache = cacheOf(options);
    const reassess = (state: Proposal): Promise<Assessment> => assess(api, cache, state, options);
    const assessment = await reassess(proposal);
    const waivers = await readWaivers(api, proposal, assessment, {
      labellings: options.labellings,
      tolerated: ifRefusal,
      reassess,
    });
    return reviewedFrom(assessment, waivers, withoutComments(assessment, waivers), false);
  } catch (error) {
    throw error instanceof GitHubError ? new ReviewError(error.message, { cause: error }) : error;
  }
}

function ifRefusal(error: unknown): GitHubError {
  if (isGitHubError(error, "refusal")) {
    return error;
  }
  throw error;
}

/** Reviews and publishes. It never rejects, and it converges: a second call finishes what the first left undone. */
export function reviewOnGitHub(options: GitHubReviewOptions): Promise<ReviewOutcome> {
  return new ReviewAttempt(options).run();
}
