// Whether Redis can take jobs. One that is out of memory or read-only stays connected, so only a write can tell.
import { setTimeout as sleep } from "node:timers/promises";
import { type Redis, ReplyError } from "ioredis";
import type { Logger } from "probot";

const PROBE_KEY = "impl-review:probe";

export interface RedisHealthOptions {
  log: Logger;
  probeEveryMs: number;
  /** Redis takes jobs again, and may have forgotten or dropped some. */
  onBack: () => void;
}

export class RedisHealth {
  readonly #probing: NodeJS.Timeout;
  #refusal: string | undefined;
  #isReported = false;
  #isStopped = false;

  constructor(
    private readonly redis: Redis,
    private readonly options: RedisHealthOptions,
  ) {
    const unreachable = (error?: Error): void =>
      this.#report("Redis is unreachable; jobs are held in memory. If this lasts, check REDIS_URL", error);
    redis.on("error", unreachable).on("close", unreachable);
    redis.on("ready", () => this.#reportIfBack());
    this.#probing = setInterval(() => void this.#probe(), options.probeEveryMs).unref();
  }

  problem(): string | undefined {
    return this.redis.status === "ready" ? this.#refusal : "Redis is unreachable";
  }

  /** While Redis is away, its client holds the commands. If it refuses them, this starts `work` again later. */
  async onceWritable<Result>(work: () => Promise<Result>): Promise<Result> {
    for (;;) {
      try {
        return await work();
      } catch (error) {
        await this.#probe();
        if (!this.#refusal) {
          throw error;
        }
      }
      while (this.problem()) {
        await sleep(this.options.probeEveryMs, undefined, { ref: false });
      }
    }
  }

  stop(): void {
    this.#isStopped = true;
    clearInterval(this.#probing);
  }

  async #probe(): Promise<void> {
    if (this.redis.status !== "ready") {
      return;
    }
    try {
      await this.redis.set(PROBE_KEY, "1", "PX", 60_000);
      this.#refusal = undefined;
      this.#reportIfBack();
    } catch (error) {
      if (error instanceof ReplyError) {
        const isFull = (error as Error).message.startsWith("OOM");
        this.#refusal = isFull ? "Redis is out of memory" : "Redis refuses writes";
        this.#report(`${this.#refusal}; jobs are held in memory`, error);
      }
    }
  }

  /** An outage is logged once. */
  #report(message: string, err: unknown): void {
    if (!this.#isReported && !this.#isStopped) {
      this.#isReported = true;
      this.options.log.error({ err }, message);
    }
  }

  #reportIfBack(): void {
    if (this.#isReported && !this.problem()) {
      this.#isReported = false;
      this.options.log.info("Redis is back");
      this.options.onBack();
    }
  }
}
