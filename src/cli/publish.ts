// Posts a review with a token instead of an App's key, for `pr --post` and the Action.

import type { Octokit } from "@octokit/rest";
import { type Reviewed, reviewOnGitHub, type ReviewTarget } from "../github/review-on-github.js";
import type { Config } from "../review/config.js";
import { ReviewError } from "../review/review-error.js";
import { CommandError } from "./failure.js";
import { withProgress } from "./progress.js";
import { findLogin } from "./token-owner.js";
import { withAnalyser } from "./with-analyser.js";

const STOP_SIGNALS = ["SIGINT", "SIGTERM"];

/** Reviews and publishes as the App does, in one attempt. Gives nothing if the pull request is closed. */
export async function publish(
  octokit: Octokit,
  target: ReviewTarget,
  overrides?: Partial<Config>,
): Promise<Reviewed | undefined> {
  const self = { login: await findLogin(octokit, target) };
  const outcome = await untilStopped((signal) =>
    withAnalyser((analyser) =>
      withProgress("Reviewing", (onProgress) =>
        reviewOnGitHub({
          octokit,
          target,
          self,
          overrides,
          analyser,
          onProgress,
          signal,
          force: true,
          lastAttempt: true,
        }),
      ),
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
