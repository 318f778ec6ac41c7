import { randomUUID } from "node:crypto";
import type { Redis } from "ioredis";
import type { JobControl } from "./queue.js";

// KEYS are pairs: a lease, and the news of a newer job for it. HOLD takes or prolongs all the leases or none, and
// collects the news. A lease that Redis forgot is taken anew.
const HOLD = `
  for i = 1, #KEYS, 2 do
    local holder = redis.call("GET", KEYS[i])
    if holder and holder ~= ARGV[1] then return "taken" end
  end
  local news = 0
  for i = 1, #KEYS, 2 do
    redis.call("SET", KEYS[i], ARGV[1], "PX", ARGV[2])
    news = news + redis.call("DEL", KEYS[i + 1])
  end
  return news > 0 and "newer" or "held"`;

const RELEASE = `
  for i = 1, #KEYS, 2 do
    if redis.call("GET", KEYS[i]) == ARGV[1] then redis.call("DEL", KEYS[i]) end
  end`;

const BEATS_PER_LEASE = 20;

/**
 * Keeps two processes off one pull request. BullMQ's locks cannot: they guard a job, not its subject, and
 * they are gone for good when Redis restarts empty.
 */
export class RedisLeases {
  constructor(
    private readonly redis: Redis,
    private readonly leaseMs: number,
  ) {}

  /** Tells the holder, in whichever process it runs. */
  async announceNewerJob(keys: readonly string[]): Promise<void> {
    await Promise.all(keys.map((key) => this.redis.set(newerKey(key), "1", "PX", this.leaseMs)));
  }

  /** Resolves to the function that releases the leases, or to nothing if another job holds one. */
  async acquire(keys: readonly string[], control: JobControl): Promise<(() => Promise<void>) | undefined> {
    const token = randomUUID();
    const pairs = keys.flatMap((key) => [leaseKey(key), newerKey(key)]);
    const hold = (): Promise<unknown> => this.redis.eval(HOLD, pairs.length, ...pairs, token, this.leaseMs);
    if ((await hold()) === "taken") {
      return undefined;
    }

    // Cut off from Redis, the job stops before its lease can pass to another process.
    const expiry = setTimeout(() => control.abort("shutdown"), this.leaseMs * 0.8);
    const beat = async (): Promise<void> => {
      const answer = await hold();
      if (answer === "taken") {
        return control.abort("shutdown");
      }
      expiry.refresh();
      if (answer === "newer") {
        control.onNewerJob?.();
      }
    };
    const heartbeat = setInterval(() => {
      // If renewing keeps failing, the expiry stops the job.
      if (this.redis.status === "ready") {
        beat().catch(() => undefined);
      }
    }, this.leaseMs / BEATS_PER_LEASE);

    return async () => {
      clearInterval(heartbeat);
      clearTimeout(expiry);
      await this.redis.eval(RELEASE, pairs.length, ...pairs, token);
    };
  }
}

function leaseKey(key: string): string {
  return `impl-review:lease:${key}`;
}

function newerKey(key: string): string {
  return `impl-review:newer:${key}`;
}
