import type { Logger } from "probot";
import { isGitHubError } from "../../github/api/github-error.js";
import type { Account } from "../../github/api/account.js";
import { boundedMap } from "../bounded-map.js";
import type { Clients } from "../clients.js";
import { isHandled, jobForEvent } from "../events.js";
import type { AppLimits } from "../limits.js";
import type { Metrics } from "../metrics.js";
import { jobKey, newJob, type QueuedJob } from "../queue/queued-job.js";
import {
  type Delivery,
  listDeliveries,
  neverDelivered,
  payloadOf,
  redeliver,
  succeeded,
} from "./delivery-log.js";
import { recentPulls, unlessGone } from "./missed-pulls.js";

export interface RecoveryOptions {
  clients: Clients;
  account: () => Promise<Account>;
  enqueue: (job: QueuedJob) => Promise<void>;
  limits: AppLimits;
  metrics: Metrics;
  log: Logger;
}

/** Sweeps overlap by this much, as GitHub logs some deliveries late. */
const OVERLAP_MS = 2 * 60_000;
/** So soon after an update, a job may yet be given the head from before it, and undo comments that look right now. */
const SETTLING_MS = 30_000;
/** What these say cannot be read from the pull request: the head that a label was set on, or that a reply changed. */
const TRACELESS = [
  "pull_request.labeled",
  "pull_request_review_comment.edited",
  "pull_request_review_comment.deleted",
];
/** Each costs a request, and what a process took with it is among the newest. */
const MOST_ANSWERS_RESUMED = 500;

/**
 * Finds the work that was missed. A delivery that failed is asked for again. One that was answered may have died
 * with its process, which no log shows, so recent pull requests without a finished review get a job.
 */
export class Recovery {
  readonly #redeliveries = boundedMap<string, number>();
  /** By job key the state last looked at, and the deliveries taken up, so that a review which cannot be done is not tried on every sweep. */
  readonly #seen = boundedMap<string, string>();
  /** By installation and repository, the oldest delivery still to follow up. An entry outlives a visit that failed. */
  readonly #toVisit = new Map<number, Map<number, number>>();
  /** When the rate limit ends, for those that have met one. */
  readonly #pausedUntil = boundedMap<number | "app", number>();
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
        this.#seen.clear();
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
      const deliveries = await listDeliveries(clients.app, since, limits.deliveriesRead);
      this.#noteRepositories(deliveries);
      const handled = deliveries.filter(({ event, action }) => isHandled(event, action));
      await this.#redeliverFailed(handled);
      await this.#resume(handled, now - limits.mergeGroupReachMs);
      this.#readUpTo = now;
    });
    for (const [installation, firstDeliveries] of [...this.#toVisit]) {
      const visited = await this.#attempt(installation, () => this.#visit(installation, firstDeliveries));
      const hasExpired = [...firstDeliveries.values()].every(
        (time) => time < now - 2 * limits.recoveryReachMs,
      );
      if (visited || hasExpired) {
        this.#toVisit.delete(installation);
      }
      complete &&= visited;
    }
    return complete;
  }

  async #attempt(installation: number | "app", step: () => Promise<void>): Promise<boolean> {
    if (!this.#started || Date.now() < (this.#pausedUntil.get(installation) ?? 0)) {
      return false;
    }
    try {
      await step();
      return true;
    } catch (error) {
      if (isGitHubError(error, "rate-limit")) {
        const waitMs = Math.min(error.waitMs ?? 0, this.options.limits.longestPauseMs);
        this.#pausedUntil.set(installation, Date.now() + waitMs);
      }
      if (this.#started) {
        this.options.log.warn({ installation, err: error }, "Recovery will try again");
      }
      return false;
    }
  }

  #noteRepositories(deliveries: readonly Delivery[]): void {
    for (const { installation_id, repository_id, delivered_at } of deliveries) {
      if (installation_id && repository_id) {
        const times = this.#toVisit.get(installation_id) ?? new Map<number, number>();
        times.set(repository_id, Math.min(times.get(repository_id) ?? Infinity, delivered_at));
        this.#toVisit.set(installation_id, times);
      }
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

  /** No list has the merge groups, so they are read from their deliveries. So are answers that a process took with it. */
  async #resume(deliveries: readonly Delivery[], since: number): Promise<void> {
    const accepted = deliveries.filter((delivery) => succeeded(delivery) && delivery.delivered_at >= since);
    const isFirstSweep = this.#readUpTo === 0;
    const answers = accepted.filter(
      ({ event, action }) => isFirstSweep && TRACELESS.includes(`${event}.${action}`),
    );
    const groups = accepted.filter(({ event }) => event === "merge_group");
    for (const delivery of [...groups, ...answers.slice(0, MOST_ANSWERS_RESUMED).reverse()]) {
      if (this.#seen.has(delivery.guid)) {
        continue;
      }
      const payload = await unlessGone(payloadOf(this.options.clients.app, delivery));
      const job = payload ? jobForEvent({ id: delivery.guid, name: delivery.event, payload }) : undefined;
      if (job) {
        await this.#enqueue(job);
      }
      this.#seen.set(delivery.guid, "resumed");
    }
  }

  async #visit(installationId: number, firstDeliveries: ReadonlyMap<number, number>): Promise<void> {
    const client = this.options.clients.installation(installationId);
    for await (const recent of recentPulls(client, await this.options.account(), firstDeliveries)) {
      const { id: repositoryId, ...names } = recent.repository;
      const { headSha, pull } = recent.proposal;
      const target = { kind: "pull", ...names, number: pull.number } as const;
      const job = newJob({
        installationId,
        repositoryId,
        target,
        delivery: "recovery",
        knownHeads: [headSha],
        seenHeads: [headSha],
      });
      const state = `${headSha} ${pull.updatedAt}`;
      if (!this.#started || this.#seen.get(jobKey(job)) === state) {
        continue;
      }
      const found = await recent.examine();
      if (found?.needsReview) {
        await this.#enqueue(job);
      }
      const mayStillChange = !found?.needsReview && Date.now() - (pull.updatedAt ?? 0) < SETTLING_MS;
      if (!found?.hasTwins && !mayStillChange) {
        this.#seen.set(jobKey(job), state);
      }
    }
  }

  async #enqueue(job: QueuedJob): Promise<void> {
    await this.options.enqueue(job);
    this.options.metrics.recovered.inc({ kind: "job" });
  }
}
