import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { app, appKeys, Credentials, type Caller } from "./credentials.js";
import { Faults, type LoggedRequest } from "./faults.js";
import { Git, type Files } from "./git.js";
import { Repository, type RepositoryOptions } from "./repository.js";
import { serve } from "./server.js";
import { Webhooks } from "./webhooks.js";

export { primaryRateLimit, secondaryRateLimit, serverError } from "./faults.js";
export type { Files } from "./git.js";
export type { Comment, Pull } from "./pull.js";
export type { CheckRun, Repository } from "./repository.js";
export { until } from "./until.js";

/** A local GitHub Enterprise Server on a free loopback port, backed by real git repositories. */
export class StandIn {
  readonly app = app;
  readonly tokens = new Credentials();
  readonly webhooks = new Webhooks();
  readonly faults = new Faults();
  readonly repositories: Repository[] = [];
  readonly requests: LoggedRequest[] = [];
  /** Added to every API request. */
  latencyMs = 0;
  /** Lower one to reach it with a small repository. The last two are guesses; the others are known of GitHub. */
  readonly caps = {
    pullFiles: 3000,
    compareFiles: 300,
    treeEntries: 100_000,
    blobTextBytes: 512_000,
    patchBytes: 500_000,
    graphqlObjects: 250,
  };
  readonly #directory = mkdtempSync(join(tmpdir(), "impl-review-stand-in-"));
  readonly #server = createServer((request, response) => void serve(this, request, response));
  #host = "";
  #lastId = 1000;

  static async start(): Promise<StandIn> {
    const github = new StandIn();
    github.#server.keepAliveTimeout = 60_000;
    await once(github.#server.listen(0, "127.0.0.1"), "listening");
    github.#host = `127.0.0.1:${(github.#server.address() as AddressInfo).port}`;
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
    const git = new Git(join(this.#directory, String(this.repositories.length)));
    const repository = new Repository(this, fullName, git, options);
    repository.commit("main", files);
    this.repositories.push(repository);
    return repository;
  }

  visibleRepository(caller: Caller, fullName: string): Repository | undefined {
    const repository = this.repositories.find(
      (each) => each.fullName.toLowerCase() === fullName.toLowerCase(),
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
    const closed = once(this.#server.close(), "close");
    this.#server.closeAllConnections();
    await closed;
    rmSync(this.#directory, { recursive: true, force: true });
  }
}
