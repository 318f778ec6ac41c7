import { LRUCache } from "lru-cache";
import type { Logger } from "probot";
import { type Clients, rateLimitWaitMs, statusOf } from "../clients.js";
import { isHandled, jobForEvent } from "../events.js";
import { type Job, jobKey, newJob } from "../job.js";
import type { AppLimits } from "../limits.js";
import type { Metrics } from "../metrics.js";
import {
  type Delivery,
  listDeliveries,
  neverDelivered,
  payloadOf,
  redeliver,
  succeeded,
} from "./delivery-log.js";
import { recentPulls, repositoriesById } from "./repositories.js";

export interface RecoveryOptions {
  clients: Clients;
  enqueue: (job: Job) => Promise<void>;
  limits: AppLimits;
  metrics: Metrics;
  log: Logger;
}

/** Sweeps overlap by this much, as GitHub logs some deliveries late. */
const OVERLAP_MS = 2 * 60_000;

/**
 * Finds the work that was missed. A delivery that failed is asked for again. One that was answered may have died
 * with its process, which no log shows, so recent pull requests get a job: it does nothing if the check is there.
 */
export class Recovery {
  readonly #redeliveries = new LRUCache<string, number>({ max: 10_000 });
  /** By job key, the state last queued, so that a review which cannot be done is not tried on every sweep. */
  readonly #queued = new LRUCache<string, string>({ max: 10_000 });
  /** By installation, the repositories still to visit and from when on. An entry outlives a visit that failed. */
  readonly #toVisit = new Map<number, { ids: Set<number>; since: number }>();
  /** Those that have met a rate limit, for as long as it lasts. */
  readonly #paused = new LRUCache<number | "app", true>({ max: 10_000 });
  #readUpTo = 0;
  #failures = 0;
  #timer?: NodeJS.Timeout;
  #started = false;
  #sweeping = false;
  #startOver = false;

  constructor(private readonly options: RecoveryOptions) {}

  get sweeping(): boolean {
    return this.#sweeping;
  }

  start(): void {
    this.#started = true;
    this.startOver();
  }

  /** Goes through the whole log again. */
  startOver(): void {
    this.#startOver = true;
    if (this.#started && !this.#sweeping) {
      void this.#sweepAndSchedule();
    }
  }

  stop(): void {
    this.#started = false;
    clearTimeout(this.#timer);
  }

  async #sweepAndSchedule(): Promise<void> {
    const { limits, metrics } = this.options;
    clearTimeout(this.#timer);
    this.#sweeping = true;
    let complete: boolean;
    do {
      if (this.#startOver) {
        this.#startOver = false;
        this.#readUpTo = 0;
        this.#queued.clear();
      }
      complete = await this.#sweep();
      metrics.sweeps.inc({ result: complete ? "complete" : "incomplete" });
    } while (this.#startOver && this.#started);
    this.#sweeping = false;
    if (!this.#started) {
      return;
    }
    this.#failures = complete ? 0 : this.#failures + 1;
    const backoffMs = complete ? Infinity : limits.firstRetryMs * 4 ** this.#failures;
    const waitMs = Math.min(backoffMs, limits.recoveryIntervalMs);
    this.#timer = setTimeout(() => void this.#sweepAndSchedule(), waitMs).unref();
  }

  async #sweep(): Promise<boolean> {
    const { clients, limits } = this.options;
    const now = Date.now();
    const since = Math.max(this.#readUpTo - OVERLAP_MS, now - limits.recoveryReachMs);
    let complete = await this.#attempt("app", async () => {
      const deliveries = await listDeliveries(clients.app, since, limits.deliveryPages);
      this.#noteRepositories(deliveries, since);
      const handled = deliveries.filter(({ event, action }) => isHandled(event, action));
      await this.#redeliverFailed(handled);
      await this.#resumeMergeGroups(handled, now - limits.mergeGroupReachMs);
      this.#readUpTo = now;
    });
    for (const [installation, visit] of [...this.#toVisit]) {
      const visited = await this.#attempt(installation, () =>
        this.#visit(installation, visit.ids, Date.now() - visit.since),
      );
      if (visited || visit.since < now - 2 * limits.recoveryReachMs) {
        this.#toVisit.delete(installation);
      }
      complete &&= visited;
    }
    return complete;
  }

  async #attempt(installation: number | "app", step: () => Promise<void>): Promise<boolean> {
    if (!this.#started || this.#paused.has(installation)) {
      return false;
    }
    try {
      await step();
      return true;
    } catch (error) {
      const waitMs = rateLimitWaitMs(error);
      if (waitMs) {
        this.#paused.set(installation, true, { ttl: Math.min(waitMs, this.options.limits.longestPauseMs) });
      }
      if (this.#started) {
        this.options.log.warn({ installation, err: error }, "Recovery will try again");
      }
      return false;
    }
  }

  #noteRepositories(deliveries: readonly Delivery[], since: number): void {
    for (const { installation_id, repository_id } of deliveries) {
      if (!installation_id || !repository_id) {
        continue;
      }
      const visit = this.#toVisit.get(installation_id) ?? { ids: new Set(), since };
      this.#toVisit.set(installation_id, {
        ids: visit.ids.add(repository_id),
        since: Math.min(visit.since, since),
      });
    }
  }

  async #redeliverFailed(deliveries: readonly Delivery[]): Promise<void> {
    const { clients, limits, log, metrics } = this.options;
    for (const delivery of neverDelivered(deliveries).reverse()) {
      const asked = this.#redeliveries.get(delivery.guid) ?? 0;
      if (asked >= limits.redeliveries || !this.#started) {
        continue;
      }
      await unlessGone(redeliver(clients.app, delivery));
      this.#redeliveries.set(delivery.guid, asked + 1);
      metrics.recovered.inc({ kind: "redelivery" });
      log.info({ delivery: delivery.guid }, "Asked for a redelivery");
    }
  }

  /** No list has the merge groups, so they are read from their deliveries. */
  async #resumeMergeGroups(deliveries: readonly Delivery[], since: number): Promise<void> {
    for (const delivery of deliveries) {
      if (delivery.event !== "merge_group" || !succeeded(delivery) || delivery.delivered_at < since) {
        continue;
      }
      const payload = await unlessGone(payloadOf(this.options.clients.app, delivery));
      const job = payload ? jobForEvent({ id: delivery.guid, name: delivery.event, payload }) : undefined;
      if (job) {
        await this.#enqueueOnce(job, delivery.guid);
      }
    }
  }

  async #visit(installationId: number, ids: ReadonlySet<number>, windowMs: number): Promise<void> {
    const octokit = this.options.clients.installation(installationId);
    for (const repository of (await unlessGone(repositoriesById(octokit, ids))) ?? []) {
      for (const pull of (await unlessGone(recentPulls(octokit, repository, windowMs))) ?? []) {
        const target = { kind: "pull", ...repository, number: pull.number } as const;
        const job = newJob({ installationId, target, delivery: "recovery", knownHeads: [pull.head.sha] });
        await this.#enqueueOnce(job, `${pull.head.sha} ${pull.updated_at}`);
      }
    }
  }

  async #enqueueOnce(job: Job, state: string): Promise<void> {
    if (this.#queued.get(jobKey(job)) === state) {
      return;
    }
    await this.options.enqueue(job);
    this.#queued.set(jobKey(job), state);
    this.options.metrics.recovered.inc({ kind: "job" });
  }
}

/** What was deleted, uninstalled, blocked or has expired needs no recovery, and must not hold up the rest. */
async function unlessGone<T>(request: Promise<T>): Promise<T | undefined> {
  try {
    return await request;
  } catch (error) {
    if ([400, 404, 410, 422, 451].includes(statusOf(error) ?? 0)) {
      return undefined;
    }
    throw error;
  }
}
