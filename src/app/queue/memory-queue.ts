import { type Job, jobKey, mergeJobs } from "../job.js";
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
  waiting: Map<string, { job: Job; notBefore: number }>;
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

  add(job: Job): Promise<void> {
    if (this.#closed) return Promise.reject(QueueRefusal.shuttingDown());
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
    const isDone = (): boolean => this.#running.size === 0 && Math.min(...this.#dueTimes()) > deadline;
    await drain(this.limits.drainMs, isDone, this.#running, () => {
      this.#closed = true;
      clearTimeout(this.#timer);
    });
  }

  #laneOf({ installationId }: Job): Lane {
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

  #dueTimes(): number[] {
    return [...this.#lanes.values()].flatMap((lane) =>
      [...lane.waiting.values()].map(({ notBefore }) => Math.max(notBefore, lane.pausedUntil)),
    );
  }

  #startDueJobs(): void {
    clearTimeout(this.#timer);
    if (this.#closed) return;
    const now = Date.now();
    while (this.#running.size < this.limits.runningJobs) {
      const job = this.#nextJob(now);
      if (!job) {
        const next = Math.min(...this.#dueTimes().filter((time) => time > now));
        if (next < Infinity) this.#timer = setTimeout(() => this.#startDueJobs(), next - now).unref();
        return;
      }
      void this.#runJob(job);
    }
  }

  /** The oldest due job of the installation that has the fewest running, and then has waited longest. */
  #nextJob(now: number): Job | undefined {
    const lanes = [...this.#lanes.values()]
      .filter((lane) => lane.pausedUntil <= now && lane.running < this.limits.runningJobsPerInstallation)
      .sort((a, b) => a.running - b.running || a.lastTurn - b.lastTurn);
    for (const lane of lanes) {
      for (const [key, { job, notBefore }] of lane.waiting) {
        if (notBefore <= now && !this.#running.has(key)) return job;
      }
    }
    return undefined;
  }

  async #runJob(job: Job): Promise<void> {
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
    if (retry) reschedule(lane, job, retry);
    if (lane.running === 0 && lane.waiting.size === 0) this.#lanes.delete(job.installationId);
    this.#startDueJobs();
  }
}

function reschedule(lane: Lane, job: Job, { afterMs, wholeInstallation }: Retry): void {
  const key = jobKey(job);
  const notBefore = Date.now() + afterMs;
  const newer = lane.waiting.get(key)?.job;
  if (wholeInstallation) lane.pausedUntil = Math.max(lane.pausedUntil, notBefore);
  lane.waiting.set(
    key,
    newer
      ? { job: mergeJobs(job, newer), notBefore: 0 }
      : { job: { ...job, attempt: job.attempt + 1 }, notBefore },
  );
}
