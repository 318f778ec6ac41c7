import { setTimeout as sleep } from "node:timers/promises";
import type { StopReason } from "../../github/outcome.js";
import type { QueuedJob } from "./queued-job.js";

/** Runs one job a key at a time, and takes installations in turn. */
export interface JobQueue {
  /** Rejects with {@link QueueRefusal} when the job was not taken. */
  add(job: QueuedJob): Promise<void>;
  depth(): Promise<QueueDepth>;
  /** Why jobs cannot run at the moment, if they cannot. */
  problem(): string | undefined;
  /** Finishes what would otherwise be lost, for as long as the drain limit allows, then aborts the rest. */
  close(): Promise<void>;
}

export interface QueueDepth {
  /** Includes jobs that wait for a retry. */
  waiting: number;
  running: number;
}

/** Never rejects. Resolves to a retry if the job has to run again. */
export type JobRunner = (job: QueuedJob, control: JobControl) => Promise<Retry | undefined>;

export interface Retry {
  afterMs: number;
  /** A rate limit holds for all of the installation's jobs. */
  wholeInstallation: boolean;
}

/** Lets the queue abort a running job, or tell it of a newer one. */
export class JobControl extends AbortController {
  /** Set by the runner. Called when another job with the same key arrives. */
  onNewerJob?: () => void;

  override abort(reason: StopReason): void {
    super.abort(reason);
  }
}

export class QueueRefusal extends Error {
  override name = "QueueRefusal";
  /** The webhook's answer. GitHub logs the delivery as failed, and recovery asks for it again. */
  readonly status = 503;

  static full(limit: number): QueueRefusal {
    return new QueueRefusal(`the queue is at its limit of ${limit} waiting jobs`);
  }

  static shuttingDown(): QueueRefusal {
    return new QueueRefusal("the App is shutting down");
  }
}

/** How long aborted jobs get to close their check runs. */
const ABORT_GRACE_MS = 5000;

/** Waits for `isDone`. When time is up, aborts the running jobs and lets them say so on GitHub. */
export async function drain(
  drainMs: number,
  isDone: () => boolean,
  running: ReadonlyMap<string, JobControl>,
  stopStartingJobs?: () => void,
): Promise<void> {
  await waitFor(isDone, drainMs);
  stopStartingJobs?.();
  for (const control of running.values()) {
    control.abort("shutdown");
  }
  await waitFor(() => running.size === 0, ABORT_GRACE_MS);
}

async function waitFor(condition: () => boolean, timeoutMs: number): Promise<void> {
  const deadline = Date.now() + timeoutMs;
  while (!condition() && Date.now() < deadline) {
    await sleep(20);
  }
}
