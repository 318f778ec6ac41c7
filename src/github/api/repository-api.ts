import { setTimeout as sleep } from "node:timers/promises";
import type { Octokit } from "@octokit/rest";
import type { ZodType } from "zod";
import { quote } from "../text/markdown.js";
import { classify, GitHubError, isGitHubError } from "./github-error.js";

/** What Probot's client and `@octokit/rest` have in common. */
export type Client = Pick<Octokit, "request" | "graphql">;

export interface Patience {
  readTimeoutMs: number;
  writeTimeoutMs: number;
  /** The waits before the second attempt, the third, and so on. */
  readBackoffMs: readonly number[];
  /** Longer, as a write that GitHub gave up on may still land. */
  writeBackoffMs: readonly number[];
}

const defaultPatience: Patience = {
  readTimeoutMs: 15_000,
  writeTimeoutMs: 25_000,
  readBackoffMs: [200, 800],
  writeBackoffMs: [1000, 2000],
};

type Parameters = Record<string, unknown>;
type RequestSettings = { headers: Record<string, string>; request: { signal: AbortSignal; retries: number } };

export interface ApiOptions {
  octokit: Client;
  target: { owner: string; repo: string };
  /** Stops reads at once and further writes, but lets a write under way finish, so that its result is known. */
  signal?: AbortSignal;
  patience?: Partial<Patience>;
}

/**
 * One repository's API. Every call has a timeout, and every answer is checked against a schema, because Octokit
 * passes a body that broke off as an empty success. Paths are relative to `/repos/{owner}/{repo}`.
 */
export class RepositoryApi {
  readonly #options: ApiOptions;
  readonly #patience: Patience;

  constructor(options: ApiOptions) {
    this.#options = options;
    this.#patience = { ...defaultPatience, ...options.patience };
  }

  get fullName(): string {
    return `${this.#options.target.owner}/${this.#options.target.repo}`;
  }

  get webUrl(): string {
    const { baseUrl } = this.#options.octokit.request.endpoint.DEFAULTS;
    const site = /\/api\/v3\/?$/.test(baseUrl)
      ? baseUrl.replace(/\/api\/v3\/?$/, "")
      : baseUrl.replace("//api.", "//");
    return `${site}/${this.fullName}`;
  }

  /** Another repository of the same owner. */
  sibling(repo: string): RepositoryApi {
    return new RepositoryApi({ ...this.#options, target: { owner: this.#options.target.owner, repo } });
  }

  /** For something that should exist. A 404 is tried again too, as a fresh push takes a moment to show everywhere. */
  read<T>(path: string, parameters: Parameters, schema: ZodType<T>): Promise<T> {
    return this.#repeat(
      async () => (await this.#rest("GET", path, parameters, schema)).data,
      this.#patience.readBackoffMs,
      (error) => isGitHubError(error, "refusal", 404),
    );
  }

  async readIfExists<T>(path: string, parameters: Parameters, schema: ZodType<T>): Promise<T | undefined> {
    try {
      return (await this.retryingRead(() => this.#rest("GET", path, parameters, schema))).data;
    } catch (error) {
      if (isGitHubError(error, "refusal", 404)) {
        return undefined;
      }
      throw error;
    }
  }

  async readPages<T>(path: string, parameters: Parameters, schema: ZodType<T[]>): Promise<T[]> {
    const items: T[] = [];
    for (let page = 1; ; page++) {
      const paging = { ...parameters, per_page: 100, page };
      const { data, link } = await this.retryingRead(() => this.#rest("GET", path, paging, schema));
      items.push(...data);
      if (data.length === 0 || !link?.includes('rel="next"')) {
        return items;
      }
    }
  }

  /** One attempt at a GraphQL query that takes `$owner` and `$repo`. */
  async query<T>(query: string, variables: Parameters, schema: ZodType<T>): Promise<T> {
    const { octokit, target } = this.#options;
    const data = await this.#send("POST /graphql", "read", (settings) =>
      octokit.graphql(query, { owner: target.owner, repo: target.repo, ...variables, ...settings }),
    );
    return whole("POST /graphql", data, schema);
  }

  /** One attempt. */
  async write<T>(
    method: "POST" | "PATCH" | "DELETE",
    path: string,
    body: Parameters,
    schema: ZodType<T>,
  ): Promise<T> {
    return (await this.#rest(method, path, body, schema)).data;
  }

  retryingRead<T>(attempt: () => Promise<T>): Promise<T> {
    return this.#repeat(attempt, this.#patience.readBackoffMs);
  }

  /** After a fault the write may have happened, so on a repeat `attempt` must look before it writes. */
  retryingWrite<T>(attempt: (isRepeat: boolean) => Promise<T>): Promise<T> {
    return this.#repeat(attempt, this.#patience.writeBackoffMs);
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
        const wait = backoffMs[failures];
        // A wait that GitHub names is left to the caller, who can reschedule.
        const mayPassSoon = isGitHubError(error, "fault") ? !error.waitMs : alsoAfter?.(error);
        if (wait === undefined || !mayPassSoon) {
          throw error;
        }
        await sleep(wait, undefined, { signal: this.#options.signal });
      }
    }
  }

  async #rest<T>(
    method: string,
    path: string,
    parameters: Parameters,
    schema: ZodType<T>,
  ): Promise<{ data: T; link?: string }> {
    const { octokit, target } = this.#options;
    const name = `${method} ${path.replace(/\{(\w+)\}/g, (_, key: string) => String(parameters[key]))}`;
    const { owner, repo } = target;
    const response = await this.#send(name, method === "GET" ? "read" : "write", (settings) =>
      octokit.request(`${method} /repos/{owner}/{repo}${path}`, { owner, repo, ...parameters, ...settings }),
    );
    return { data: whole(name, response.data, schema), link: response.headers.link };
  }

  async #send<T>(
    name: string,
    kind: "read" | "write",
    call: (settings: RequestSettings) => Promise<T>,
  ): Promise<T> {
    const { signal } = this.#options;
    signal?.throwIfAborted();
    const timeoutMs = kind === "read" ? this.#patience.readTimeoutMs : this.#patience.writeTimeoutMs;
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
    } catch (error) {
      signal?.throwIfAborted();
      throw classify(error, name);
    } finally {
      clearTimeout(timer);
      signal?.removeEventListener("abort", stop);
    }
  }
}

function whole<T>(request: string, data: unknown, schema: ZodType<T>): T {
  const parsed = schema.safeParse(data);
  if (!parsed.success) {
    throw new GitHubError("fault", `GitHub's answer to ${quote(request)} was incomplete`);
  }
  return parsed.data;
}
