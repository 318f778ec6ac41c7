import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { type Job as BullJob, DelayedError, Queue, Worker } from "bullmq";
import { Redis } from "ioredis";
import type { Logger } from "probot";
import { type QueuedJob, jobKey, jobName, jobSchema } from "./queued-job.js";
import type { AppLimits } from "../limits.js";
import { drain, JobControl, type JobQueue, type JobRunner, type QueueDepth, QueueRefusal } from "./queue.js";
import { RedisHealth } from "./redis-health.js";
import { RedisLeases } from "./redis-leases.js";

const QUEUE_NAME = "reviews";
const PREFIX = "impl-review";
/** A webhook waits this long for Redis. After that its job is held in memory until Redis takes it. */
const STORE_WAIT_MS = 500;
const BUSY_WAIT_MS = 500;
const UNKNOWN_FORMAT_WAIT_MS = 60_000;
const DEMAND_WINDOW_SECONDS = 60;
const LOWEST_PRIORITY = 2 ** 20;

export interface RedisQueueOptions {
  url: string;
  run: JobRunner;
  limits: AppLimits;
  log: Logger;
  /** Redis is back, and may have forgotten jobs. */
  onReconnect: () => void;
}

/** The queue on BullMQ, shared by any number of processes. */
export class RedisQueue implements JobQueue {
  readonly #redis: Redis;
  readonly #queue: Queue<unknown>;
  readonly #worker: Worker<unknown>;
  readonly #health: RedisHealth;
  readonly #leases: RedisLeases;
  readonly #running = new Map<string, JobControl>();
  readonly #runningByInstallation = new Map<number, number>();
  #unstored = 0;
  #processing = 0;
  /** After a reconnection, jobs that still run elsewhere get time to take their leases again. */
  #quietUntil = 0;
  #closing = false;

  constructor(private readonly options: RedisQueueOptions) {
    const { url, limits, log } = options;
    this.#redis = new Redis(url, {
      maxRetriesPerRequest: null,
      retryStrategy: (attempt) => Math.min(attempt * 100, limits.leaseMs / 10),
    });
    this.#health = new RedisHealth(this.#redis, {
      log,
      probeEveryMs: limits.leaseMs / 10,
      onBack: () => {
        this.#quietUntil = Date.now() + limits.leaseMs / 4;
        options.onReconnect();
      },
    });
    this.#leases = new RedisLeases(this.#redis, limits.leaseMs);
    const shared = { connection: this.#redis, prefix: PREFIX };
    this.#queue = new Queue(QUEUE_NAME, shared);
    this.#worker = new Worker(QUEUE_NAME, (entry, token) => this.#process(entry, token), {
      ...shared,
      concurrency: limits.runningJobs,
      lockDuration: limits.leaseMs,
      stalledInterval: limits.leaseMs / 4,
      maxStalledCount: limits.attemptsToReview,
      runRetryDelay: limits.leaseMs / 10,
    });
    const logError = (error: Error): void => {
      // An outage is logged once, not by every command that it breaks.
      if (!this.problem() && !this.#closing) {
        log.warn({ err: error }, "Queue error");
      }
    };
    this.#queue.on("error", logError);
    this.#worker.on("error", logError);
    this.#worker.on("failed", (entry, error) => log.error({ err: error, job: entry?.data }, "Job dropped"));
  }

  async add(job: QueuedJob): Promise<void> {
    const { limits, log } = this.options;
    if (this.#unstored >= limits.waitingJobs) {
      throw QueueRefusal.full(limits.waitingJobs);
    }
    this.#unstored += 1;
    const stored = this.#health.onceWritable(() => this.#store(job)).finally(() => (this.#unstored -= 1));
    stored.catch((error: unknown) => log.error({ err: error, delivery: job.delivery }, "Job not stored"));
    await Promise.race([stored, sleep(STORE_WAIT_MS, undefined, { ref: false })]);
  }

  async depth(): Promise<QueueDepth> {
    if (this.problem()) {
      return { waiting: this.#unstored, running: this.#running.size };
    }
    const { active = 0, ...rest } = await this.#queue.getJobCounts(
      "active",
      "wait",
      "prioritized",
      "delayed",
    );
    return { waiting: Object.values(rest).reduce((sum, count) => sum + count, 0), running: active };
  }

  problem(): string | undefined {
    return this.#health.problem();
  }

  /** Waiting jobs stay in Redis for the other processes. */
  async close(): Promise<void> {
    this.#closing = true;
    await this.#worker.pause(true);
    await drain(this.options.limits.drainMs, () => this.#processing + this.#unstored === 0, this.#running);
    // Without Redis, an orderly close would never end.
    await Promise.race([
      this.#worker.close(this.problem() !== undefined),
      sleep(2000, undefined, { ref: false }),
    ]);
    await this.#queue.close();
    this.#health.stop();
    this.#redis.disconnect();
  }

  async #store(job: QueuedJob): Promise<void> {
    const { waitingJobs } = this.options.limits;
    const key = jobKey(job);
    const [waiting, demand] = await Promise.all([this.#queue.count(), this.#countDemand(job)]);
    if (waiting >= waitingJobs) {
      throw QueueRefusal.full(waitingJobs);
    }
    await this.#queue.add("review", job, {
      // BullMQ's own ids start over when Redis restarts empty, and would collide with jobs that still run.
      jobId: randomUUID(),
      // Every installation's first job goes before any installation's second.
      priority: Math.min(demand, LOWEST_PRIORITY),
      // BullMQ drops a duplicate whole, so only jobs that ask for exactly the same may count as one.
      deduplication: {
        id: [key, job.onlyToRestate ? "restate" : job.force, ...job.knownHeads].join(" "),
        keepLastIfActive: true,
        reschedule: true,
      },
      attempts: this.options.limits.attemptsToReview,
      removeOnComplete: true,
      removeOnFail: true,
    });
    await this.#leases.announceNewerJob(leaseKeysOf(job));
  }

  /** How many jobs the installation has asked for lately. */
  async #countDemand({ installationId }: QueuedJob): Promise<number> {
    const key = `${PREFIX}:demand:${installationId}`;
    const [, demand] = await Promise.all([
      this.#redis.set(key, 0, "EX", DEMAND_WINDOW_SECONDS, "NX"),
      this.#redis.incr(key),
    ]);
    return demand;
  }

  async #process(entry: BullJob<unknown>, token?: string): Promise<void> {
    this.#processing += 1;
    try {
      const waitMs = await this.#health.onceWritable(() => this.#attempt(entry));
      if (waitMs === undefined) {
        return;
      }
      await entry.moveToDelayed(Date.now() + waitMs, token);
      throw new DelayedError();
    } finally {
      this.#processing -= 1;
    }
  }

  /** Runs the job if it may run now. Resolves to how long it has to wait, unless it is finished. */
  async #attempt(entry: BullJob<unknown>): Promise<number | undefined> {
    const { data: job } = jobSchema.safeParse(entry.data);
    if (!job) {
      this.options.log.warn({ jobId: entry.id }, "Leaving a job in an unknown format to a newer version");
      return UNKNOWN_FORMAT_WAIT_MS;
    }
    const pauseKey = `${PREFIX}:paused:${job.installationId}`;
    const pausedMs = Math.max(await this.#redis.pttl(pauseKey), this.#quietUntil - Date.now());
    if (pausedMs > 0) {
      return pausedMs;
    }

    const control = new JobControl();
    const release = await this.#leases.acquire(leaseKeysOf(job), control);
    if (!release) {
      return busyWaitMs();
    }
    try {
      const running = this.#runningByInstallation.get(job.installationId) ?? 0;
      if (this.#closing || running >= this.options.limits.runningJobsPerInstallation) {
        return busyWaitMs();
      }
      const retry = await this.#runCounted(job, control);
      if (!retry) {
        return undefined;
      }
      if (retry.wholeInstallation) {
        await this.#redis.set(pauseKey, "1", "PX", Math.ceil(retry.afterMs) + 1);
      }
      await entry.updateData({ ...job, attempt: job.attempt + 1 });
      return retry.afterMs;
    } finally {
      await release();
    }
  }

  async #runCounted(job: QueuedJob, control: JobControl): ReturnType<JobRunner> {
    const count = (change: number): void => {
      const running = (this.#runningByInstallation.get(job.installationId) ?? 0) + change;
      if (running === 0) {
        this.#runningByInstallation.delete(job.installationId);
      } else {
        this.#runningByInstallation.set(job.installationId, running);
      }
    };
    count(1);
    this.#running.set(jobKey(job), control);
    const retry = await this.options.run(job, control);
    this.#running.delete(jobKey(job));
    count(-1);
    return retry;
  }
}

/** Version 0.1.0 knows a job only by its name, and its processes and jobs may still be about during an upgrade. */
function leaseKeysOf(job: QueuedJob): string[] {
  return [...new Set([jobKey(job), jobName(job)])];
}

/** Jittered, so that jobs which were turned away together do not come back together. */
function busyWaitMs(): number {
  return Math.round(BUSY_WAIT_MS * (0.5 + Math.random()));
}
