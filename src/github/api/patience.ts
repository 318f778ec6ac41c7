// The App queues a job again when GitHub fails. Nothing does that for the Action or a command, so they wait themselves.
import { setTimeout as sleep } from "node:timers/promises";
import { GitHubError } from "./github-error.js";

/** The waits before the second attempt, the third, and so on: a minute in all. */
export const OUTAGE_WAITS_MS = [2000, 4000, 8000, 16_000, 30_000];
/** As long as a secondary rate limit usually lasts. */
export const LONGEST_WAIT_MS = 60_000;

export function isWorthWaitingFor(error: unknown): error is GitHubError {
  return error instanceof GitHubError && error.kind !== "refusal" && (error.waitMs ?? 0) <= LONGEST_WAIT_MS;
}

/** For work that only reads. It goes by what the work rejects with, or by the cause of that. */
export async function patiently<Result>(work: () => Promise<Result>): Promise<Result> {
  for (const waitMs of OUTAGE_WAITS_MS) {
    try {
      return await work();
    } catch (error) {
      const failure = [error, error instanceof Error && error.cause].find(isWorthWaitingFor);
      if (!failure) {
        throw error;
      }
      await sleep(Math.max(waitMs, failure.waitMs ?? 0));
    }
  }
  return work();
}
