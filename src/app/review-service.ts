// The App without HTTP: events go into the queue, the queue runs reviews, and recovery adds what was missed.
// http-server.ts puts it behind our own server, and probot-app.ts behind somebody else's.
import { setTimeout as sleep } from "node:timers/promises";
import type { Logger, Probot, ProbotOctokit } from "probot";
import { BlobCache } from "../github/blob-cache.js";
import { review } from "../review/review.js";
import { snapshotOf } from "../review/snapshot.js";
import { createWorkerPool } from "../review/worker-pool.js";
import { checkCredentials, lazyAccount, warnOfDeafInstallations } from "./app-account.js";
import { createClients } from "./clients.js";
import { handledEvents, jobForEvent, type WebhookEvent } from "./events.js";
import type { AppLimits } from "./limits.js";
import { serializers } from "./log.js";
import { Metrics } from "./metrics.js";
import { MemoryQueue } from "./queue/memory-queue.js";
import { type JobQueue, QueueRefusal } from "./queue/queue.js";
import { jobName, type QueuedJob } from "./queue/queued-job.js";
import { Recovery } from "./recovery/recovery.js";
import { createJobRunner, type RunnerOptions } from "./run-job.js";

export interface ServiceOptions {
  limits: AppLimits;
  redisUrl?: string;
  /** Default: a pool of worker processes. */
  analyser?: RunnerOptions["analyser"];
  /** Whether to ask GitHub at once, and reject if it turns the credentials down. */
  checkCredentials: boolean;
  /** Whether to start a worker now, so that the first review does not wait for one. */
  warmUp?: boolean;
}

export interface ReviewService {
  metrics: Metrics;
  /** Resolves once the event's job is queued. */
  receive(event: WebhookEvent): Promise<void>;
  /** Why the App is not healthy, if it is not. */
  problem(): string | undefined;
  startRecovery(): void;
  idle(): Promise<void>;
  close(): Promise<void>;
}

/** A service that uses Probot's credentials and is fed by its webhooks. */
export async function attachReviewService(probot: Probot, options: ServiceOptions): Promise<ReviewService> {
  const log = probot.log.child({}, { serializers });
  const service = await createReviewService(await probot.auth(), log, options);
  service.metrics.includeProcessMetrics();
  probot.on([...handledEvents], (event) => service.receive(event));
  probot.onError(({ message }) => {
    if (message.includes("signature does not match")) {
      log.warn("If GitHub sent that webhook, WEBHOOK_SECRET is not the secret in the App's settings");
    }
  });
  return service;
}

/** `octokit` is authenticated as the App. */
export async function createReviewService(
  octokit: ProbotOctokit,
  log: Logger,
  options: ServiceOptions,
): Promise<ReviewService> {
  const { limits, redisUrl } = options;
  const blobCache = new BlobCache();
  const metrics = new Metrics(() => queue.depth(), blobCache);
  const clients = createClients(octokit, log, metrics, limits);
  const account = lazyAccount(clients.app, log);
  if (options.checkCredentials) {
    await checkCredentials(account, log);
  }

  const pool = createWorkerPool();
  if (options.warmUp) {
    await review({ head: snapshotOf({ "lib.rs": "struct A;" }), analyser: pool.analyser });
  }
  const enqueue = (job: QueuedJob): Promise<void> => queue.add(job);
  const shared = { clients, account, enqueue, limits, log, metrics };
  const recovery = new Recovery(shared);
  const run = createJobRunner({ ...shared, blobCache, analyser: options.analyser ?? pool.analyser });
  const queue: JobQueue = redisUrl
    ? new (await import("./queue/redis-queue.js")).RedisQueue({
        url: redisUrl,
        run,
        limits,
        log,
        onReconnect: () => recovery.startOver(),
      })
    : new MemoryQueue(run, limits);

  let closed: Promise<void> | undefined;
  return {
    metrics,
    async receive(event) {
      const job = jobForEvent(event);
      if (!job) {
        return;
      }
      if (closed) {
        throw QueueRefusal.shuttingDown();
      }
      await enqueue(job);
      metrics.webhooks.inc({ event: event.name });
      log.info({ delivery: job.delivery, installation: job.installationId, target: jobName(job) }, "Queued");
    },
    problem: () => (closed ? "shutting down" : queue.problem()),
    startRecovery() {
      recovery.start();
      void warnOfDeafInstallations(clients.app, account, log);
    },
    async idle() {
      for (;;) {
        const wasSweeping = recovery.sweeping;
        const { waiting, running } = await queue.depth();
        if (!wasSweeping && waiting + running === 0) {
          return;
        }
        await sleep(5);
      }
    },
    close() {
      recovery.stop();
      return (closed ??= queue.close().then(() => pool.close()));
    },
  };
}
