import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { app, appKeys, Credentials, type Caller } from "./credentials.js";
import { Faults, type LoggedRequest } from "./faults.js";
import { Git, type Files } from "./git.js";
import { MemoryGit } from "./memory-git.js";
import { Repository, type RepositoryOptions } from "./repository.js";
import { directFetch, serveHttp } from "./transports.js";
import { Webhooks } from "./webhooks.js";

export { primaryRateLimit, queryBreakdown, secondaryRateLimit, serverError } from "./faults.js";
export type { Files } from "./git.js";
export type { Comment, Pull } from "./pull.js";
export type { CheckRun, Repository } from "./repository.js";
export { timestamp } from "./http.js";
export { until } from "./until.js";

/**
 * A local GitHub Enterprise Server. From `start` it listens on a free loopback port and by default has real git repositories.
 * From `new` it is reached only through `fetch`, and keeps its repositories in memory.
 */
export class StandIn {
  readonly app = app;
  readonly tokens = new Credentials();
  readonly webhooks = new Webhooks();
  readonly faults = new Faults();
  readonly repositories: Repository[] = [];
  readonly requests: LoggedRequest[] = [];
  /** Added to every API request. */
  latencyMs = 0;
  /** Lower one to reach it with a small repository. The last three are guesses; the others are known of GitHub. */
  readonly caps = {
    pullFiles: 3000,
    compareFiles: 300,
    treeEntries: 100_000,
    blobTextBytes: 512_000,
    patchBytes: 500_000,
    /** Past the first a query times out, and past the second it exceeds GraphQL's resource limits. */
    graphqlObjects: 250,
    graphqlResources: 250,
  };
  readonly fetch = directFetch(this);
  #listening: { server: Server; directory?: string } | undefined;
  #host = "127.0.0.1:9";
  /** As on GitHub, ids do not fit 32 bits. */
  #lastId = 3_000_000_000;

  /** Without `realGit` no process is started, which takes most of the time of a small review. */
  static async start({ realGit = true } = {}): Promise<StandIn> {
    const github = new StandIn();
    const server = createServer((request, response) => void serveHttp(github, request, response));
    server.keepAliveTimeout = 60_000;
    await once(server.listen(0, "127.0.0.1"), "listening");
    github.#listening = {
      server,
      directory: realGit ? mkdtempSync(join(tmpdir(), "impl-review-stand-in-")) : undefined,
    };
    github.#host = `127.0.0.1:${(server.address() as AddressInfo).port}`;
    return github;
  }

  get url(): string {
    return `http://${this.#host}`;
  }

  get apiUrl(): string {
    return `${this.url}/api/v3`;
  }

  /** The settings that point the App here. */
  get appEnv(): Record<string, string> {
    return {
      APP_ID: String(app.id),
      PRIVATE_KEY: appKeys().privateKey,
      WEBHOOK_SECRET: this.webhooks.secret,
      GHE_HOST: this.#host,
      GHE_PROTOCOL: "http",
      NO_SMEE_SETUP: "true",
    };
  }

  /** `files` become the first commit of `main`. */
  createRepository(fullName: string, files: Files, options: RepositoryOptions = {}): Repository {
    const directory = this.#listening?.directory;
    const git = directory
      ? new Git(join(directory, String(this.repositories.length)), options.hash)
      : new MemoryGit();
    const repository = new Repository(this, fullName, git, options);
    repository.commit("main", files);
    this.repositories.push(repository);
    return repository;
  }

  visibleRepository(caller: Caller, fullName: string): Repository | undefined {
    // GitHub redirects from an earlier name, which clients follow unseen.
    const repository = this.repositories.find(({ names }) =>
      names.some((name) => name.toLowerCase() === fullName.toLowerCase()),
    );
    if (caller.kind === "installation") {
      return repository?.installationId === caller.installationId ? repository : undefined;
    }
    return caller.kind === "app" || (caller.kind === "anonymous" && repository?.private)
      ? undefined
      : repository;
  }

  nextId(): number {
    return ++this.#lastId;
  }

  async stop(): Promise<void> {
    if (!this.#listening) {
      return;
    }
    const { server, directory } = this.#listening;
    const closed = once(server.close(), "close");
    server.closeAllConnections();
    await closed;
    if (directory) {
      rmSync(directory, { recursive: true, force: true });
    }
  }
}
