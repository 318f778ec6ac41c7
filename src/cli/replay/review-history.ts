import { setTimeout as sleep } from "node:timers/promises";
import pLimit from "p-limit";
import type { Config } from "../../review/config.js";
import type { Finding, Report } from "../../review/report.js";
import { ReviewError, TimeLimitError } from "../../review/review-error.js";
import { isInternalError, REPORT_IT } from "../failure.js";
import type { Repository } from "../sources/repository.js";
import type { Commit } from "./history.js";
import { findOutcomes, type Outcome } from "./outcomes.js";
import { createRangeReviewer } from "./range-reviewer.js";

export interface ReviewedCommit {
  kind: "reviewed";
  commit: Commit;
  report: Report;
  /** For each warning and error of the report. */
  outcomes: Map<Finding, Outcome>;
}

export type ReplayedCommit = ReviewedCommit | { kind: "failed"; commit: Commit; cause: string };

export interface HistoryReview {
  repository: Repository;
  config: Config;
  within: readonly string[] | undefined;
  packageMilliseconds: number;
  onProgress: (done: number, total: number) => void;
}

/** Reviews each commit against its first parent. Takes them, and gives the results, newest first. */
export async function reviewHistory(
  commits: readonly Commit[],
  { repository, config, within, packageMilliseconds, onProgress }: HistoryReview,
): Promise<ReplayedCommit[]> {
  const reviewer = createRangeReviewer(repository, { config, packageMilliseconds }, commits.length);
  const limit = pLimit(reviewer.concurrency);
  let done = 0;

  async function replayCommit(commit: Commit, index: number): Promise<ReplayedCommit> {
    try {
      const report = await reviewer.reviewCommit(commit, within);
      const outcomes = await findOutcomes(report, commit, commits.slice(0, index).reverse(), reviewer);
      return { kind: "reviewed", commit, report, outcomes };
    } catch (error) {
      return { kind: "failed", commit, cause: causeForOneCommit(error) };
    } finally {
      onProgress(++done, commits.length);
    }
  }

  const replays = commits.map((commit, index) => limit(replayCommit, commit, index));
  try {
    return await Promise.all(replays);
  } finally {
    limit.clearQueue();
    // A review that is still running would start the closed threads again.
    while (limit.activeCount > 0) {
      await sleep(10);
    }
    await reviewer.close();
  }
}

/** A limit or a bug costs only the commit that meets it. What would meet every commit ends the replay. */
function causeForOneCommit(error: unknown): string {
  if (error instanceof TimeLimitError) {
    return `${error.message}; --time-limit <SECONDS> raises it`;
  }
  if (error instanceof ReviewError) {
    return error.message;
  }
  if (error instanceof Error && isInternalError(error)) {
    return `${REPORT_IT}: ${error.message}`;
  }
  throw error;
}
