import { type QueuedJob, jobKey, mergeJobs } from "./queued-job.js";
import type { AppLimits } from "../limits.js";
import {
  drain,
  JobControl,
  type JobQueue,
  type JobRunner,
  type QueueDepth,
  QueueRefusal,
  type Retry,
} from "./queue.js";

/** One installation's jobs. */
interface Lane {
  waiting: Map<string, { job: QueuedJob; notBefore: number }>;
  running: number;
  pausedUntil: number;
  lastTurn: number;
}

export class MemoryQueue implements JobQueue {
  readonly #lanes = new Map<number, Lane>();
  readonly #running = new Map<string, JobControl>();
  #turn = 0;
  #timer?: NodeJS.Timeout;
  #closed = false;

  constructor(
    private readonly run: JobRunner,
    private readonly limits: AppLimits,
  ) {}

  add(job: QueuedJob): Promise<void> {
    if (this.#closed) {
      return Promise.reject(QueueRefusal.shuttingDown());
    }
    const key = jobKey(job);
    const older = this.#lanes.get(job.installationId)?.waiting.get(key)?.job;
    if (!older && this.#waitingCount() >= this.limits.waitingJobs) {
      return Promise.reject(QueueRefusal.full(this.limits.waitingJobs));
    }
    this.#laneOf(job).waiting.set(key, { job: older ? mergeJobs(older, job) : job, notBefore: 0 });
    this.#running.get(key)?.onNewerJob?.();
    this.#startDueJobs();
    return Promise.resolve();
  }

  depth(): Promise<QueueDepth> {
    return Promise.resolve({ waiting: this.#waitingCount(), running: this.#running.size });
  }

  problem(): undefined {
    return undefined;
  }

  async close(): Promise<void> {
    const deadline = Date.now() + this.limits.drainMs;
    // A job that is due only after the deadline is not worth waiting for: recovery finds it at the next start.
    const isDone = (): boolean =>
      this.#running.size === 0 && Date.now() + (this.#nextJob()?.waitMs ?? Infinity) > deadline;
    await drain(this.limits.drainMs, isDone, this.#running, () => {
      this.#closed = true;
      clearTimeout(this.#timer);
    });
  }

  #laneOf({ installationId }: QueuedJob): Lane {
    let lane = this.#lanes.get(installationId);
    if (!lane) {
      lane = { waiting: new Map(), running: 0, pausedUntil: 0, lastTurn: 0 };
      this.#lanes.set(installationId, lane);
    }
    return lane;
  }

  #waitingCount(): number {
    return [...this.#lanes.values()].reduce((count, lane) => count + lane.waiting.size, 0);
  }

  #startDueJobs(): void {
    clearTimeout(this.#timer);
    while (!this.#closed && this.#running.size < this.limits.runningJobs) {
      const next = this.#nextJob();
      if (!next) {
        return;
      }
      if (next.waitMs > 0) {
        this.#timer = setTimeout(() => this.#startDueJobs(), next.waitMs).unref();
        return;
      }
      void this.#runJob(next.job);
    }
  }

  /**
   * The oldest due job of the installation that has the fewest running, and then has waited longest.
   * If none is due, the one that will be first.
   */
  #nextJob(): { job: QueuedJob; waitMs: number } | undefined {
    const now = Date.now();
    const lanes = [...this.#lanes.values()]
      .filter((lane) => lane.running < this.limits.runningJobsPerInstallation)
      .sort((a, b) => a.running - b.running || a.lastTurn - b.lastTurn);
    let soonest: { job: QueuedJob; waitMs: number } | undefined;
    for (const { waiting, pausedUntil } of lanes) {
      for (const [key, { job, notBefore }] of waiting) {
        if (this.#running.has(key)) {
          continue;
        }
        const waitMs = Math.max(notBefore, pausedUntil) - now;
        if (waitMs <= 0) {
          return { job, waitMs };
        }
        if (!soonest || waitMs < soonest.waitMs) {
          soonest = { job, waitMs };
        }
        // No other job of a paused installation can be due earlier.
        if (notBefore <= pausedUntil) {
          break;
        }
      }
    }
    return soonest;
  }

  async #runJob(job: QueuedJob): Promise<void> {
    const key = jobKey(job);
    const lane = this.#laneOf(job);
    const control = new JobControl();
    lane.waiting.delete(key);
    lane.running += 1;
    lane.lastTurn = ++this.#turn;
    this.#running.set(key, control);

    const retry = await this.run(job, control);

    this.#running.delete(key);
    lane.running -= 1;
    if (retry) {
      reschedule(lane, job, retry);
    }
    if (lane.running === 0 && lane.waiting.size === 0) {
      this.#lanes.delete(job.installationId);
    }
    this.#startDueJobs();
  }
}

function reschedule(lane: Lane, job: QueuedJob, { afterMs, wholeInstallation }: Retry): void {
  const key = jobKey(job);
  const notBefore = Date.now() + afterMs;
  const newer = lane.waiting.get(key)?.job;
  if (wholeInstallation) {
    lane.pausedUntil = Math.max(lane.pausedUntil, notBefore);
  }
  lane.waiting.set(
    key,
    newer
      ? { job: mergeJobs(job, newer), notBefore: 0 }
      : { job: { ...job, attempt: job.attempt + 1 }, notBefore },
  );
}
