// The App in this process, with its real queue, recovery, clients and limits. Only HTTP is left out.
import { sign } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { pino } from "pino";
import { ProbotOctokit } from "probot";
import { withoutThrottleOrRetry } from "../../src/app/clients.js";
import { isHandled } from "../../src/app/events.js";
import { appLimits } from "../../src/app/limits.js";
import { createReviewService, type ReviewService } from "../../src/app/review-service.js";
import { app, appKeys } from "../stand-in/credentials.js";
import type { StandIn } from "../stand-in/index.js";
import type { WebhookEvent } from "../stand-in/webhooks.js";
import { timelessAnalyser } from "./fake-time.js";

interface Process {
  service: ReviewService;
  kill(): void;
}

/** Signed once, as signing costs more than the rest of a request. */
const appToken = (() => {
  const encoded = (value: object): string => Buffer.from(JSON.stringify(value)).toString("base64url");
  const content = `${encoded({ alg: "RS256" })}.${encoded({ iss: app.id, exp: 2 ** 32 })}`;
  return `${content}.${sign("sha256", Buffer.from(content), appKeys().privateKey).toString("base64url")}`;
})();

export class HostedApp {
  /** What the App logged at level error. */
  readonly errors: string[] = [];
  #process: Process | undefined;
  #restart: Promise<void> | undefined;

  constructor(private readonly github: StandIn) {}

  async start(): Promise<void> {
    let isAlive = true;
    const limits = { ...appLimits };
    const log = pino({ level: "error" }, { write: (line) => isAlive && this.errors.push(line) });
    const createJwt = (): object => ({ jwt: appToken, expiresAt: "2100-01-01" });
    const Octokit = ProbotOctokit.defaults((options: { auth?: object }) => ({
      baseUrl: this.github.apiUrl,
      ...options,
      auth: { appId: app.id, createJwt, ...options.auth },
    }));
    const send: typeof fetch = (...request) =>
      isAlive ? this.github.fetch(...request) : Promise.reject(new Error("killed"));
    const octokit = new Octokit({ ...withoutThrottleOrRetry, request: { fetch: send } });
    const service = await createReviewService(octokit, log, {
      limits,
      analyser: timelessAnalyser,
      checkCredentials: false,
    });
    const kill = (): void => {
      isAlive = false;
      limits.drainMs = 0;
      void service.close();
    };
    this.#process = { service, kill };
    service.startRecovery();
  }

  /** Resolves to the status of the answer, or 0 if there is none. */
  async receive({ event, payload }: WebhookEvent, guid: string): Promise<number> {
    if (!this.#process) {
      return 0;
    }
    if (!isHandled(event, payload.action)) {
      return 200;
    }
    return this.#process.service.receive({ id: guid, name: event, payload }).then(
      () => 200,
      (error: { status?: number }) => error.status ?? 500,
    );
  }

  /** Goes on in the background. It does nothing while an earlier one is under way. */
  restart(how: "kill" | "restart", downMs: number): void {
    this.#restart ??= (async () => {
      if (how === "restart") {
        await this.#process?.service.close();
      }
      this.#process?.kill();
      this.#process = undefined;
      await sleep(downMs);
      await this.start();
      this.#restart = undefined;
    })();
  }

  /** Lets recovery sweep twice, and once after the last fault. Then it waits until no job is left, and stops. */
  async settleAndStop(): Promise<void> {
    await this.#restart;
    await sleep(2.2 * appLimits.recoveryIntervalMs);
    while (Date.now() - this.github.faults.lastHitAt < 1.1 * appLimits.recoveryIntervalMs) {
      await sleep(appLimits.recoveryIntervalMs);
    }
    await this.#process?.service.idle();
    await this.#process?.service.close();
  }
}
