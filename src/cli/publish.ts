// Posts a review with a token instead of an App's key, for `pr --post` and the Action.

import { OUTAGE_WAITS_MS } from "../github/api/patience.js";
import { type GitHubReviewOptions, type Reviewed, reviewOnGitHub } from "../github/review-on-github.js";
import { ReviewError } from "../review/review-error.js";
import { CommandError } from "./failure.js";
import { withProgress } from "./progress.js";
import { withAnalyser } from "./with-analyser.js";

const STOP_SIGNALS = ["SIGINT", "SIGTERM"];

type Request = Pick<GitHubReviewOptions, "octokit" | "target" | "self" | "overrides" | "labellings">;

/** Reviews and publishes as the App does. Gives nothing if the pull request is closed. */
export async function publish(request: Request): Promise<Reviewed | undefined> {
  const outcome = await untilStopped((signal) =>
    withAnalyser((analyser) =>
      withProgress("Reviewing", async (onProgress) => {
        const alone = { force: true, lastAttempt: true, waitsMs: OUTAGE_WAITS_MS };
        const options = { ...request, ...alone, analyser, onProgress, signal };
        const first = await reviewOnGitHub(options);
        // A label that another workflow sets during the review starts no job to take this one's place.
        return first.kind === "superseded" && !signal.aborted ? reviewOnGitHub(options) : first;
      }),
    ),
  );
  if (outcome.kind === "reviewed") {
    return outcome;
  }
  if (outcome.kind === "closed") {
    return undefined;
  }
  if ("cause" in outcome) {
    throw outcome.internalError instanceof Error ? outcome.internalError : new ReviewError(outcome.cause);
  }
  throw new CommandError("the review was interrupted, or a newer push replaced it", "run it again");
}

/** A cancelled job or Ctrl-C must not leave a check run in progress. A second signal ends the process. */
async function untilStopped<Result>(work: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
  const controller = new AbortController();
  const stop = (): void => controller.abort("shutdown");
  for (const name of STOP_SIGNALS) {
    process.once(name, stop);
  }
  try {
    return await work(controller.signal);
  } finally {
    for (const name of STOP_SIGNALS) {
      process.off(name, stop);
    }
  }
}
