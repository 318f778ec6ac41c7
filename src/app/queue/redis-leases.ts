import { randomUUID } from "node:crypto";
import type { Redis } from "ioredis";
import type { JobControl } from "./queue.js";

// Takes or prolongs the lease, and collects the news of a newer job. A lease that Redis forgot is taken anew.
const HOLD = `
  local holder = redis.call("GET", KEYS[1])
  if holder and holder ~= ARGV[1] then return "taken" end
  redis.call("SET", KEYS[1], ARGV[1], "PX", ARGV[2])
  return redis.call("DEL", KEYS[2]) == 1 and "newer" or "held"`;

const RELEASE = `if redis.call("GET", KEYS[1]) == ARGV[1] then redis.call("DEL", KEYS[1]) end`;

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
  async announceNewerJob(key: string): Promise<void> {
    await this.redis.set(newerKey(key), "1", "PX", this.leaseMs);
  }

  /** Resolves to the function that releases the lease, or to nothing if another job holds it. */
  async acquire(key: string, control: JobControl): Promise<(() => Promise<void>) | undefined> {
    const token = randomUUID();
    const hold = (): Promise<unknown> =>
      this.redis.eval(HOLD, 2, leaseKey(key), newerKey(key), token, this.leaseMs);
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
      // A beat that fails is a beat missed, which the expiry deals with.
      if (this.redis.status === "ready") {
        beat().catch(() => undefined);
      }
    }, this.leaseMs / BEATS_PER_LEASE);

    return async () => {
      clearInterval(heartbeat);
      clearTimeout(expiry);
      await this.redis.eval(RELEASE, 1, leaseKey(key), token);
    };
  }
}

function leaseKey(key: string): string {
  return `impl-review:lease:${key}`;
}

function newerKey(key: string): string {
  return `impl-review:newer:${key}`;
}
