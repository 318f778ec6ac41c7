import type { ProbotOctokit } from "probot";
import type { JobControl } from "./queue/queue.js";

interface ReviewedPull {
  headSha: string;
  baseRef: string;
  draft: boolean;
}

/**
 * Aborts a review once its pull request has moved on. Events come late, twice and out of order, so a newer job
 * is only a reason to look. Returns the function that takes what is being reviewed, once that is known.
 */
export function abortWhenSuperseded(
  octokit: ProbotOctokit,
  { owner, repo, number }: { owner: string; repo: string; number: number },
  control: JobControl,
): (pull: ReviewedPull) => void {
  let reviewed: ReviewedPull | undefined;
  let woken = false;
  let looking = false;

  const look = async (): Promise<void> => {
    if (looking) {
      return;
    }
    looking = true;
    while (woken && reviewed && !control.signal.aborted) {
      woken = false;
      try {
        const { data: now } = await octokit.rest.pulls.get({ owner, repo, pull_number: number });
        const moved = now.head.sha !== reviewed.headSha || now.base.ref !== reviewed.baseRef;
        if (moved || now.state === "closed" || (now.draft && !reviewed.draft)) {
          control.abort("superseded");
        }
      } catch {
        // Only time is lost: the review looks again before it posts.
      }
    }
    looking = false;
  };

  control.onNewerJob = () => {
    woken = true;
    void look();
  };
  return (pull) => {
    reviewed = pull;
    void look();
  };
}
