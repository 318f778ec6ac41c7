import { setTimeout as sleep } from "node:timers/promises";
import type { Probot } from "probot";
import { BlobCache } from "../github/blob-cache.js";
import { review } from "../review/review.js";
import { snapshotOf } from "../review/snapshot.js";
import { createWorkerPool } from "../review/worker-pool.js";
import { createClients } from "./clients.js";
import { handledEvents, jobForEvent } from "./events.js";
import { checkCredentials, lazyIdentity } from "./identity.js";
import { type Job, jobKey } from "./job.js";
import type { AppLimits } from "./limits.js";
import { serializers } from "./log.js";
import { Metrics } from "./metrics.js";
import { MemoryQueue } from "./queue/memory-queue.js";
import { type JobQueue, QueueRefusal } from "./queue/queue.js";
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

/** The App without its HTTP server. */
export interface Service {
  metrics: Metrics;
  /** Why the App is not healthy, if it is not. */
  problem(): string | undefined;
  startRecovery(): void;
  idle(): Promise<void>;
  close(): Promise<void>;
}

/** Joins Probot's webhooks to the queue, and the queue to the reviews. */
export async function createService(probot: Probot, options: ServiceOptions): Promise<Service> {
  const { limits, redisUrl } = options;
  const log = probot.log.child({}, { serializers });
  const blobCache = new BlobCache();
  const metrics = new Metrics(() => queue.depth(), blobCache);
  const clients = await createClients(probot, metrics, limits);
  const identity = lazyIdentity(clients.app, log);
  if (options.checkCredentials) {
    await checkCredentials(identity, log);
  }

  const pool = createWorkerPool();
  if (options.warmUp) {
    await review({ head: snapshotOf({ "lib.rs": "struct A;" }), analyser: pool.analyser });
  }
  const enqueue = (job: Job): Promise<void> => queue.add(job);
  const shared = { clients, enqueue, limits, log, metrics };
  const recovery = new Recovery(shared);
  const run = createJobRunner({
    ...shared,
    identity,
    blobCache,
    analyser: options.analyser ?? pool.analyser,
  });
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
  probot.on([...handledEvents], async (event) => {
    const job = jobForEvent(event);
    if (!job) {
      return;
    }
    if (closed) {
      throw QueueRefusal.shuttingDown();
    }
    await enqueue(job);
    metrics.webhooks.inc({ event: event.name });
    log.info({ delivery: job.delivery, installation: job.installationId, target: jobKey(job) }, "Queued");
  });
  probot.onError(({ message }) => {
    if (!message.includes("signature does not match")) {
      return;
    }
    log.warn("If GitHub sent that webhook, WEBHOOK_SECRET is not the secret in the App's settings");
  });

  return {
    metrics,
    problem: () => (closed ? "shutting down" : queue.problem()),
    startRecovery: () => recovery.start(),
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
