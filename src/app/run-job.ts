import type { Logger } from "probot";
import { GitHubError } from "../github/api/github-error.js";
import { RepositoryApi } from "../github/api/repository-api.js";
import type { BlobCache } from "../github/blob-cache.js";
import type { Account } from "../github/api/account.js";
import {
  type GitHubReviewOptions,
  type ReviewOutcome,
  type Reviewed,
  reviewOnGitHub,
} from "../github/review-on-github.js";
import type { Clients } from "./clients.js";
import type { AppLimits } from "./limits.js";
import { messageOf } from "./log.js";
import type { Metrics } from "./metrics.js";
import type { JobControl, JobRunner, Retry } from "./queue/queue.js";
import { jobName, mayBeStale, newJob, type QueuedJob } from "./queue/queued-job.js";
import { rerunSubjects } from "./rerun-subjects.js";
import { abortWhenSuperseded } from "./supersede.js";

export interface RunnerOptions {
  clients: Clients;
  account: () => Promise<Account>;
  enqueue: (job: QueuedJob) => Promise<void>;
  analyser: GitHubReviewOptions["analyser"];
  blobCache: BlobCache;
  limits: AppLimits;
  log: Logger;
  metrics: Metrics;
}

/** `forwarded`: a Re-run of a commit has become a job for each thing to review. */
type JobOutcome = ReviewOutcome | { kind: "forwarded" };

/** Makes one attempt at a job, records how it went, and decides on the next. */
export function createJobRunner(options: RunnerOptions): JobRunner {
  const { limits, metrics } = options;
  return async (job, control) => {
    const { delivery, installationId: installation, attempt } = job;
    const log = options.log.child({ delivery, installation, target: jobName(job), attempt });
    const started = performance.now();
    const outcome = await attemptJob(job, control, { ...options, log }).catch(outcomeOfError);
    const durationMs = Math.round(performance.now() - started);
    const fields = { outcome: outcome.kind, durationMs };
    metrics.jobs.inc({ outcome: outcome.kind });

    switch (outcome.kind) {
      case "reviewed": {
        const { conclusion, findings, stats } = outcome.report;
        metrics.recordReview(outcome.report, durationMs / 1000);
        log.info({ ...fields, conclusion, findings: findings.length, ...stats }, "Reviewed");
        warnOfRefusals(outcome, log);
        return undefined;
      }
      case "failed": {
        const { cause, internalError: err } = outcome;
        log[err === undefined ? "warn" : "error"]({ ...fields, cause, err }, "Review not done");
        return undefined;
      }
      case "retry": {
        const { cause, internalError: err } = outcome;
        const retry = nextAttempt(job, outcome, limits);
        if (retry) {
          log.warn({ ...fields, cause, err, afterMs: retry.afterMs }, "Will retry");
        } else {
          log.error({ ...fields, cause, err }, "Giving up");
        }
        return retry;
      }
      default:
        log.info(fields, "Nothing to publish");
        return needsSuccessor(job, outcome, control)
          ? nextAttempt(job, { afterMs: 0, rateLimited: false }, limits)
          : undefined;
    }
  };
}

/**
 * A review is normally stopped by a newer job. There is none if the process is cut off from Redis, and there may be
 * none if the review itself saw another head, which can be a stale answer. Nor does a newer job know on which head a
 * label was set.
 */
function needsSuccessor({ labellings }: QueuedJob, { kind }: JobOutcome, { signal }: JobControl): boolean {
  return signal.aborted && !labellings ? signal.reason === "shutdown" : kind === "superseded";
}

function nextAttempt(
  { attempt }: QueuedJob,
  { afterMs, rateLimited }: { afterMs: number; rateLimited: boolean },
  limits: AppLimits,
): Retry | undefined {
  if (attempt >= limits.attemptsToReport) {
    return undefined;
  }
  const backoffMs = Math.min(limits.firstRetryMs * 2 ** (attempt - 1), limits.longestRetryMs);
  return {
    afterMs: Math.max(Math.min(afterMs, limits.longestPauseMs), backoffMs),
    wholeInstallation: rateLimited,
  };
}

function warnOfRefusals({ published }: Reviewed, log: Logger): void {
  if (!published.check) {
    log.warn("No check run was written: the installation lacks the permission checks: write");
  }
  if (published.refused) {
    log.warn("The comments were not written: the installation lacks the permission pull_requests: write");
  }
}

async function attemptJob(job: QueuedJob, control: JobControl, options: RunnerOptions): Promise<JobOutcome> {
  const { installationId, repositoryId, delivery, target, force, knownHeads, attempt } = job;
  const { enqueue, limits, log } = options;
  const { owner, repo } = target;
  const client = options.clients.installation(installationId, control.signal);
  const api = new RepositoryApi({ ...client, target });
  const self = await options.account();
  if (target.kind === "commit") {
    for (const subject of await rerunSubjects(api, self, target.headSha)) {
      await enqueue({ ...job, target: { ...subject, owner, repo }, attempt: 1 });
    }
    return { kind: "forwarded" };
  }
  const queueTwin = (number: number, headSha: string): Promise<void> => {
    const twin = { kind: "pull", owner, repo, number } as const;
    return enqueue(
      newJob({
        installationId,
        repositoryId,
        delivery,
        target: twin,
        knownHeads: [headSha],
        onlyToRestate: true,
      }),
    ).catch((error: unknown) =>
      log.warn({ err: error, twin: number }, "Could not queue a pull request with the same head"),
    );
  };
  return reviewOnGitHub({
    ...client,
    target,
    self,
    force,
    onlyToRestate: job.onlyToRestate,
    wasAnswered: job.wasAnswered,
    labellings: job.labellings,
    knownHeads,
    mayBeStale: (headSha) => mayBeStale(job, headSha),
    waitsForNewHead: attempt < limits.attemptsToSeePush,
    lastAttempt: attempt >= limits.attemptsToReview,
    onProposal: abortWhenSuperseded(api, control),
    onTwin: queueTwin,
    analyser: options.analyser,
    blobCache: options.blobCache,
    cacheScope: String(installationId),
  });
}

/** For what is asked of GitHub before the review, which deals with its own errors. */
function outcomeOfError(error: unknown): JobOutcome {
  if (error instanceof GitHubError) {
    return {
      kind: "retry",
      afterMs: error.waitMs ?? 0,
      rateLimited: error.kind === "rate-limit",
      cause: error.message,
    };
  }
  return { kind: "retry", afterMs: 0, rateLimited: false, cause: messageOf(error), internalError: error };
}
