// A job's result is shown on the commit of its event, so that commit is what it reviews, whatever the head is by now.
import type { Octokit } from "@octokit/rest";
import { publish } from "../cli/publish.js";
import { findLogin } from "../cli/token-owner.js";
import { GitHubError } from "../github/api/github-error.js";
import { patiently } from "../github/api/patience.js";
import { RepositoryApi } from "../github/api/repository-api.js";
import { readProposal } from "../github/read/proposal.js";
import { previewOnGitHub, type Reviewed } from "../github/review-on-github.js";
import { ReviewError } from "../review/review-error.js";
import type { WorkflowEvent } from "./event.js";

/** Longer than the App's, which can queue the job again. */
const WAITS_FOR_NEW_HEAD_MS = [500, 1500, 4000];

export async function reviewEvent(octokit: Octokit, event: WorkflowEvent): Promise<Reviewed> {
  const { target, labellings } = event;
  const preview = (): Promise<Reviewed> => patiently(() => previewOnGitHub({ octokit, target, labellings }));
  if (target.kind === "push") {
    return preview();
  }
  if (await patiently(() => isStillTheHead(octokit, event))) {
    const self = { login: await patiently(() => findLogin(octokit, target)) };
    // A closed pull request gets no comments, but the job still must not pass unreviewed.
    return (await publish({ octokit, target, self, labellings })) ?? preview();
  }
  const reviewed = await preview();
  const notice =
    "The pull request has another head by now. This job reviewed its own commit, and posted nothing.";
  return { ...reviewed, notices: [...reviewed.notices, notice] };
}

async function isStillTheHead(octokit: Octokit, { target, replacedHead }: WorkflowEvent): Promise<boolean> {
  const retry = replacedHead ? { readBackoffMs: WAITS_FOR_NEW_HEAD_MS } : {};
  const api = new RepositoryApi({ octokit, target, retry });
  try {
    return (await readProposal(api, target, (sha) => sha === replacedHead)).headSha === target.headSha;
  } catch (error) {
    throw error instanceof GitHubError ? new ReviewError(error.message, { cause: error }) : error;
  }
}
