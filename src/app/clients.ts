import { setTimeout as sleep } from "node:timers/promises";
import type { Logger, ProbotOctokit } from "probot";
import { type ClientOptions, GitHubApi } from "../github/api/github-api.js";
import { boundedMap } from "./bounded-map.js";
import type { AppLimits } from "./limits.js";
import type { Metrics } from "./metrics.js";

export interface Clients {
  /** Authenticated as the App itself. */
  app: GitHubApi;
  /** Once `signal` aborts, reads stop, and a review or comment that still waits for its turn is not sent. */
  installation(id: number, signal?: AbortSignal): ClientOptions;
}

/** Probot's throttle spaces even reads a second apart, and its retry repeats writes that may have happened. */
export const withoutThrottleOrRetry = { throttle: { enabled: false }, retry: { enabled: false } } as const;

/** A token lasts an hour. */
const TOKEN_KEPT_MS = 59 * 60_000;

const ignore = (): void => undefined;

/** Clients with the credentials and the server of `template`, however that was set up. */
export function createClients(
  template: ProbotOctokit,
  log: Logger,
  metrics: Metrics,
  limits: AppLimits,
): Clients {
  const Octokit = template.constructor as typeof ProbotOctokit;
  const customFetch = template.request.endpoint.DEFAULTS.request?.fetch as typeof fetch | undefined;
  // Ours and not Probot's, as a token that GitHub refuses has to be taken out. Octokit's key is the installation's id.
  const tokens = boundedMap<string, string>(TOKEN_KEPT_MS);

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
  const warn = (message: string): void => log.warn(message);
  const create = (send: typeof fetch, installationId?: number): ProbotOctokit =>
    new Octokit({
      ...withoutThrottleOrRetry,
      ...(installationId !== undefined && { auth: { installationId, cache: tokens } }),
      request: { fetch: send },
      // At debug level Probot logs request bodies, which quote source.
      log: { debug: ignore, info: ignore, warn, error: warn },
    });

  const nextPostAt = boundedMap<number, number>();
  const takeTurn = async (installationId: number, signal?: AbortSignal): Promise<void> => {
    const turn = Math.max(Date.now(), nextPostAt.get(installationId) ?? 0);
    nextPostAt.set(installationId, turn + limits.postSpacingMs);
    if (turn > Date.now()) {
      await sleep(turn - Date.now(), undefined, { signal });
    }
  };
  const retry = { readBackoffMs: limits.readBackoffMs, writeBackoffMs: limits.writeBackoffMs };
  return {
    app: new GitHubApi({ octokit: create(measuredFetch), retry }),
    installation(installationId, signal) {
      const installationFetch: typeof fetch = async (url, init) => {
        if (notifiesPeople(url, init)) {
          await takeTurn(installationId, signal);
        }
        const response = await measuredFetch(url, init);
        if (response.status === 401) {
          tokens.delete(String(installationId));
        }
        return response;
      };
      return { octokit: create(installationFetch, installationId), signal, retry, renewsToken: true };
    },
  };
}

/** GitHub's secondary rate limit is strictest on these, and asks that they come a second apart. */
function notifiesPeople(...[url, init]: Parameters<typeof fetch>): boolean {
  return init?.method === "POST" && typeof url === "string" && /\/(reviews|comments|replies)$/.test(url);
}
