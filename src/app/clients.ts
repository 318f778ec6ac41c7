import { setTimeout as sleep } from "node:timers/promises";
import { LRUCache } from "lru-cache";
import type { Probot, ProbotOctokit } from "probot";
import { classify } from "../github/api/github-error.js";
import type { AppLimits } from "./limits.js";
import type { Metrics } from "./metrics.js";

export interface Clients {
  /** Authenticated as the App itself. */
  app: ProbotOctokit;
  /** Once `signal` aborts, a review or comment that still waits for its turn is not sent. */
  installation(id: number, signal?: AbortSignal): ProbotOctokit;
}

/** Probot's throttle spaces even reads a second apart, and its retry repeats writes that may have happened. */
export const withoutThrottleOrRetry = { throttle: { enabled: false }, retry: { enabled: false } } as const;

const ignore = (): void => undefined;

/** Clients with Probot's credentials and token cache, however that Probot was set up. */
export async function createClients(probot: Probot, metrics: Metrics, limits: AppLimits): Promise<Clients> {
  const template = await probot.auth();
  const Octokit = template.constructor as typeof ProbotOctokit;
  const customFetch = template.request.endpoint.DEFAULTS.request?.fetch as typeof fetch | undefined;

  const measuredFetch: typeof fetch = async (url, init = {}) => {
    const { method = "GET" } = init;
    let status = "none";
    try {
      // Octokit fetches tokens by itself, and would wait for one for ever.
      const signal = init.signal ?? AbortSignal.timeout(limits.requestMs);
      const response = await (customFetch ?? fetch)(url, { ...init, signal });
      status = String(response.status);
      return response;
    } finally {
      metrics.apiRequests.inc({ method, status });
    }
  };
  const warn = (message: string): void => probot.log.warn(message);
  const create = (send: typeof fetch, auth?: { installationId: number }): ProbotOctokit =>
    new Octokit({
      ...withoutThrottleOrRetry,
      ...(auth && { auth }),
      request: { fetch: send },
      // At debug level Probot logs request bodies, which quote source.
      log: { debug: ignore, info: ignore, warn, error: warn },
    });

  const nextPostAt = new LRUCache<number, number>({ max: 10_000 });
  const takeTurn = async (installationId: number, signal?: AbortSignal): Promise<void> => {
    const turn = Math.max(Date.now(), nextPostAt.get(installationId) ?? 0);
    nextPostAt.set(installationId, turn + limits.postSpacingMs);
    if (turn > Date.now()) {
      await sleep(turn - Date.now(), undefined, { signal });
    }
  };
  return {
    app: create(measuredFetch),
    installation(installationId, signal) {
      const spacedFetch: typeof fetch = async (url, init) => {
        if (notifiesPeople(url, init)) {
          await takeTurn(installationId, signal);
        }
        return measuredFetch(url, init);
      };
      return create(spacedFetch, { installationId });
    },
  };
}

/** GitHub's secondary rate limit is strictest on these, and asks that they come a second apart. */
function notifiesPeople(...[url, init]: Parameters<typeof fetch>): boolean {
  return init?.method === "POST" && typeof url === "string" && /\/(reviews|comments)$/.test(url);
}

/** The HTTP status of a failed request. Octokit reports a network fault as 500. */
export function statusOf(error: unknown): number | undefined {
  return (Object(error) as { status?: number }).status;
}

/** How long to wait, if a request failed on a rate limit. */
export function rateLimitWaitMs(error: unknown): number | undefined {
  const { kind, waitMs } = classify(Object(error), "request");
  return kind === "rate-limit" ? waitMs : undefined;
}
