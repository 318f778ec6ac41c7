// Every request to GitHub goes through here. Each has a timeout, and each answer is checked against a schema,
// because Octokit passes a body that broke off as an empty success.
import { setTimeout as sleep } from "node:timers/promises";
import type { Octokit } from "@octokit/rest";
import type { ZodType } from "zod";
import { quote } from "../text/markdown.js";
import { classify, GitHubError, isGitHubError } from "./github-error.js";

/** What Probot's client and `@octokit/rest` have in common. */
export type Client = Pick<Octokit, "request" | "graphql">;

export interface RetryPolicy {
  readTimeoutMs: number;
  writeTimeoutMs: number;
  /** The waits before the second attempt, the third, and so on. */
  readBackoffMs: readonly number[];
  /** Longer, as a write that GitHub gave up on may still land. */
  writeBackoffMs: readonly number[];
}

export const defaultRetryPolicy: RetryPolicy = {
  readTimeoutMs: 15_000,
  writeTimeoutMs: 25_000,
  readBackoffMs: [200, 800],
  writeBackoffMs: [1000, 2000],
};

export interface ClientOptions {
  octokit: Client;
  /** Stops reads at once and further writes, but lets a write under way finish, so that its result is known. */
  signal?: AbortSignal;
  retry?: Partial<RetryPolicy>;
  /** The client gets a new token after a 401, which is therefore a fault that may pass, and no refusal. */
  renewsToken?: boolean;
}

/** The hourly allowance of REST requests. */
export interface Quota {
  limit: number;
  remaining: number;
  resetAt: number;
}

export type RequestParameters = Record<string, unknown>;
type RequestSettings = { headers: Record<string, string>; request: { signal: AbortSignal; retries: number } };

export class GitHubApi {
  /** As of the latest answer. An Enterprise Server may have none. */
  quota: Quota | undefined;
  readonly #options: ClientOptions;
  readonly #retry: RetryPolicy;
  readonly #pathPrefix: string;

  constructor(options: ClientOptions, pathPrefix = "") {
    this.#options = options;
    this.#retry = { ...defaultRetryPolicy, ...options.retry };
    this.#pathPrefix = pathPrefix;
  }

  /** For something that should exist. A 404 is tried again too, as a fresh push takes a moment to show everywhere. */
  read<T>(path: string, parameters: RequestParameters, schema: ZodType<T>): Promise<T> {
    return this.#repeat(
      async () => (await this.#rest("GET", path, parameters, schema)).data,
      this.#retry.readBackoffMs,
      (error) => isGitHubError(error, "refusal", 404),
    );
  }

  async readIfExists<T>(
    path: string,
    parameters: RequestParameters,
    schema: ZodType<T>,
  ): Promise<T | undefined> {
    try {
      return (await this.retryingRead(() => this.#rest("GET", path, parameters, schema))).data;
    } catch (error) {
      if (isGitHubError(error, "refusal", 404)) {
        return undefined;
      }
      throw error;
    }
  }

  /** Reads again while the answer looks out of date, and gives the last one when the attempts are used up. */
  async readUntil<T>(attempt: () => Promise<T>, isFresh: (answer: T) => boolean): Promise<T> {
    let answer = await attempt();
    for (const waitMs of this.#retry.readBackoffMs) {
      if (isFresh(answer)) {
        break;
      }
      await sleep(waitMs, undefined, { signal: this.#options.signal });
      answer = await attempt();
    }
    return answer;
  }

  /** The items of a list. A page is requested only when the caller gets to it. */
  async *list<T>(path: string, parameters: RequestParameters, schema: ZodType<T[]>): AsyncGenerator<T> {
    let position: RequestParameters | undefined = {};
    while (position) {
      const page: RequestParameters = { per_page: 100, ...parameters, ...position };
      const { data, link } = await this.retryingRead(() => this.#rest("GET", path, page, schema));
      yield* data;
      position = data.length > 0 ? nextPosition(link) : undefined;
    }
  }

  async readPages<T>(path: string, parameters: RequestParameters, schema: ZodType<T[]>): Promise<T[]> {
    const items: T[] = [];
    for await (const item of this.list(path, parameters, schema)) {
      items.push(item);
    }
    return items;
  }

  /** One attempt at a GraphQL query. */
  async query<T>(query: string, variables: RequestParameters, schema: ZodType<T>): Promise<T> {
    const data = await this.#send("POST /graphql", "read", (settings) =>
      this.#options.octokit.graphql(query, { ...variables, ...settings }),
    );
    return validated("POST /graphql", data, schema);
  }

  /** One attempt. */
  async write<T>(
    method: "POST" | "PATCH" | "DELETE",
    path: string,
    body: RequestParameters,
    schema: ZodType<T>,
  ): Promise<T> {
    return (await this.#rest(method, path, body, schema)).data;
  }

  retryingRead<T>(attempt: () => Promise<T>): Promise<T> {
    return this.#repeat(attempt, this.#retry.readBackoffMs);
  }

  /** After a fault the write may have happened, so on a repeat `attempt` must look before it writes. */
  retryingWrite<T>(attempt: (isRepeat: boolean) => Promise<T>): Promise<T> {
    return this.#repeat(attempt, this.#retry.writeBackoffMs);
  }

  /** GitHub asks for a second between writes, and refused ones may count. */
  pauseBeforeWrite(): Promise<void> {
    return sleep(this.#retry.writeBackoffMs[0], undefined, { signal: this.#options.signal });
  }

  async #repeat<T>(
    attempt: (isRepeat: boolean) => Promise<T>,
    backoffMs: readonly number[],
    alsoAfter?: (error: unknown) => boolean,
  ): Promise<T> {
    for (let failures = 0; ; failures++) {
      try {
        return await attempt(failures > 0);
      } catch (error) {
        const waitMs = backoffMs[failures];
        if (waitMs === undefined || !(mayPassSoon(error) || alsoAfter?.(error))) {
          throw error;
        }
        await sleep(waitMs, undefined, { signal: this.#options.signal });
      }
    }
  }

  async #rest<T>(
    method: string,
    path: string,
    parameters: RequestParameters,
    schema: ZodType<T>,
  ): Promise<{ data: T; link?: string }> {
    const name = `${method} ${path.replace(/\{(\w+)\}/g, (_, key: string) => String(parameters[key]))}`;
    const response = await this.#send(name, method === "GET" ? "read" : "write", (settings) =>
      this.#options.octokit.request(`${method} ${this.#pathPrefix}${path}`, { ...parameters, ...settings }),
    );
    const { headers } = response;
    if (headers["x-ratelimit-remaining"] !== undefined) {
      this.quota = {
        limit: Number(headers["x-ratelimit-limit"]),
        remaining: Number(headers["x-ratelimit-remaining"]),
        resetAt: Number(headers["x-ratelimit-reset"]) * 1000,
      };
    }
    return { data: validated(name, response.data, schema), link: headers.link };
  }

  async #send<T>(
    name: string,
    kind: "read" | "write",
    call: (settings: RequestSettings) => Promise<T>,
  ): Promise<T> {
    const { signal, renewsToken } = this.#options;
    signal?.throwIfAborted();
    const timeoutMs = kind === "read" ? this.#retry.readTimeoutMs : this.#retry.writeTimeoutMs;
    const controller = new AbortController();
    const stop = (): void => controller.abort();
    const timer = setTimeout(stop, timeoutMs);
    if (kind === "read") {
      signal?.addEventListener("abort", stop);
    }
    // Fetching an installation token happens inside the call and does not heed its signal, hence the race.
    const stopped = new Promise<never>((_, reject) => {
      controller.signal.addEventListener("abort", () =>
        reject(new Error(`timed out after ${timeoutMs / 1000} seconds`)),
      );
    });
    try {
      const headers = { "x-github-api-version": "2022-11-28" };
      return await Promise.race([
        stopped,
        call({ headers, request: { signal: controller.signal, retries: 0 } }),
      ]);
    } catch (thrown) {
      signal?.throwIfAborted();
      const error = classify(thrown, name);
      throw renewsToken && error.status === 401 ? new GitHubError("fault", error.message, 401) : error;
    } finally {
      clearTimeout(timer);
      signal?.removeEventListener("abort", stop);
    }
  }
}

/** A wait that GitHub names is left to the caller, who can reschedule. A lone 401 happens to good tokens too. */
function mayPassSoon(error: unknown): boolean {
  return isGitHubError(error, "fault") ? !error.waitMs : isGitHubError(error, "refusal", 401);
}

/** Only the position is taken from the link, so that the token goes to no address that an answer names. */
function nextPosition(link = ""): RequestParameters | undefined {
  const [, query] = /<[^>?]*\?([^>]*)>;\s*rel="next"/.exec(link) ?? [];
  const position = [...new URLSearchParams(query)].filter(([name]) => ["page", "cursor"].includes(name));
  return position.length > 0 ? Object.fromEntries(position) : undefined;
}

function validated<T>(request: string, data: unknown, schema: ZodType<T>): T {
  const parsed = schema.safeParse(data);
  if (!parsed.success) {
    throw new GitHubError("fault", `GitHub's answer to ${quote(request)} was incomplete`);
  }
  return parsed.data;
}
