import { setTimeout as sleep } from "node:timers/promises";
import { LRUCache } from "lru-cache";
import type { Probot, ProbotOctokit } from "probot";
import type { AppLimits } from "./limits.js";
import type { Metrics } from "./metrics.js";

export interface Clients {
  /** Authenticated as the App itself. */
  app: ProbotOctokit;
  installation(id: number): ProbotOctokit;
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

  const installations = new LRUCache<number, ProbotOctokit>({
    max: 1000,
    memoMethod: (installationId) =>
      create(spacePosts(measuredFetch, limits.postSpacingMs), { installationId }),
  });
  return { app: create(measuredFetch), installation: (id) => installations.memo(id) };
}

/** Reviews and comments notify people, and GitHub asks that they come a second apart. */
function spacePosts(send: typeof fetch, spacingMs: number): typeof fetch {
  let nextTurn = 0;
  return async (url, init) => {
    if (init?.method === "POST" && typeof url === "string" && /\/(reviews|comments)$/.test(url)) {
      const waitMs = Math.max(0, nextTurn - Date.now());
      nextTurn = Date.now() + waitMs + spacingMs;
      // When the wait is aborted, so is the request, and `fetch` says it in the way its callers know.
      if (waitMs > 0) await sleep(waitMs, undefined, { signal: init.signal ?? undefined }).catch(ignore);
    }
    return send(url, init);
  };
}

/** The HTTP status of a failed request. Octokit reports a network fault as 500. */
export function statusOf(error: unknown): number | undefined {
  return (Object(error) as { status?: number }).status;
}
