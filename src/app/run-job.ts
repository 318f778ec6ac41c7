import type { Logger } from "probot";
import type { BlobCache } from "../github/blob-cache.js";
import { type GitHubReviewOptions, type Outcome, reviewOnGitHub } from "../github/review-on-github.js";
import { type Clients, rateLimitWaitMs } from "./clients.js";
import type { Identity } from "./identity.js";
import { type Job, jobKey } from "./job.js";
import type { AppLimits } from "./limits.js";
import { messageOf } from "./log.js";
import type { Metrics } from "./metrics.js";
import type { JobControl, JobRunner } from "./queue/queue.js";
import { rerunTargets } from "./rerun-targets.js";
import { abortWhenSuperseded } from "./supersede.js";

export interface RunnerOptions {
  clients: Clients;
  identity: () => Promise<Identity>;
  enqueue: (job: Job) => Promise<void>;
  analyser: GitHubReviewOptions["analyser"];
  blobCache: BlobCache;
  limits: AppLimits;
  log: Logger;
  metrics: Metrics;
}

/** `forwarded`: a Re-run of a commit has become a job for each thing to review. */
type JobOutcome = Outcome | { kind: "forwarded" };

/** Makes one attempt at a job, records how it went, and decides on the next. */
export function createJobRunner(options: RunnerOptions): JobRunner {
  const { limits, metrics } = options;
  return async (job, control) => {
    const { delivery, installationId: installation, attempt } = job;
    const log = options.log.child({ delivery, installation, target: jobKey(job), attempt });
    const started = performance.now();
    const outcome = await attemptJob(job, control, options).catch(retryAfterError);
    const durationMs = Math.round(performance.now() - started);
    const fields = { outcome: outcome.kind, durationMs };
    metrics.jobs.inc({ outcome: outcome.kind });

    switch (outcome.kind) {
      case "reviewed": {
        const { conclusion, findings, stats } = outcome.report;
        metrics.recordReview(outcome.report, durationMs / 1000);
        log.info({ ...fields, conclusion, findings: findings.length, ...stats }, "Reviewed");
        return undefined;
      }
      case "failed":
        log.warn({ ...fields, cause: outcome.cause }, "Review not done");
        return undefined;
      case "retry": {
        if (attempt >= limits.attemptsToReport) {
          log.error({ ...fields, cause: outcome.cause }, "Giving up");
          return undefined;
        }
        const backoffMs = Math.min(limits.firstRetryMs * 2 ** (attempt - 1), limits.longestRetryMs);
        const afterMs = Math.max(Math.min(outcome.afterMs, limits.longestPauseMs), backoffMs);
        log.warn({ ...fields, cause: outcome.cause, afterMs }, "Will retry");
        return { afterMs, wholeInstallation: outcome.rateLimited };
      }
      default:
        log.info(fields, "Nothing to publish");
        // Cut off from Redis, a job is stopped with no newer one to take its place.
        return control.signal.reason === "shutdown" ? { afterMs: 0, wholeInstallation: false } : undefined;
    }
  };
}

async function attemptJob(job: Job, control: JobControl, options: RunnerOptions): Promise<JobOutcome> {
  const { target, force, knownHeads } = job;
  const octokit = options.clients.installation(job.installationId, control.signal);
  const self = await options.identity();
  if (target.kind === "commit") {
    for (const found of await rerunTargets(octokit, target, self.appId)) {
      await options.enqueue({ ...job, target: found, attempt: 1 });
    }
    return { kind: "forwarded" };
  }
  return reviewOnGitHub({
    octokit,
    target,
    self,
    force,
    knownHeads,
    lastAttempt: job.attempt >= options.limits.attemptsToReview,
    onPull: target.kind === "pull" ? abortWhenSuperseded(octokit, target, control) : undefined,
    signal: control.signal,
    analyser: options.analyser,
    blobCache: options.blobCache,
    cacheScope: String(job.installationId),
  });
}

/** For what is asked of GitHub before the review, which deals with its own errors. */
function retryAfterError(error: unknown): JobOutcome {
  const waitMs = rateLimitWaitMs(error);
  return { kind: "retry", afterMs: waitMs ?? 0, rateLimited: waitMs !== undefined, cause: messageOf(error) };
}
