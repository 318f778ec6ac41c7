import { setTimeout as sleep } from "node:timers/promises";
import { appLimits } from "../../src/app/limits.js";
import { createLog } from "../../src/app/log.js";
import { RedisQueue } from "../../src/app/queue/redis-queue.js";
import { until } from "../../tools/stand-in/index.js";
import { emptied, jobFor, manualRunner, queueContract } from "../app/queue-contract.js";
import { startRedis } from "./redis-server.js";

let redis, queues, reconnections;

async function open(run, limits = {}) {
  const queue = new RedisQueue({
    url: redis.url,
    run,
    limits: { ...appLimits, drainMs: 50, leaseMs: 4000, ...limits },
    log: await createLog({ level: "silent" }),
    onReconnect: () => reconnections++,
  });
  queues.push(queue);
  await until(() => !queue.problem(), "the connection");
  return queue;
}

beforeEach(async () => {
  redis = await startRedis();
  queues = [];
  reconnections = 0;
});

afterEach(async () => {
  await Promise.all(queues.map((queue) => queue.close()));
  await redis.remove();
});

describe("as any queue", () => queueContract(open));

it("wakes a job that runs in another process, and keeps the newer one off until it ends", async () => {
  const { run, runs, started } = manualRunner();
  await (await open(run)).add(jobFor(1, 1, { knownHeads: ["a"] }));
  const first = await started(1);
  await (await open(run)).add(jobFor(1, 1, { knownHeads: ["a", "b"] }));
  await until(() => first.woken, "the wake-up");
  await sleep(1000);
  expect(runs).toHaveLength(1);
  first.finish();
  expect((await started(2)).job.knownHeads).toEqual(["a", "b"]);
});

it("holds a job while Redis is down, and says that it is down", async () => {
  const { run, started } = manualRunner();
  const queue = await open(run);
  await redis.kill();
  await until(() => queue.problem(), "the outage");
  await queue.add(jobFor(1, 1));
  expect(queue.problem()).toBe("Redis is unreachable");
  expect(await queue.depth()).toEqual({ waiting: 1, running: 0 });

  await redis.start();
  expect((await started(1)).name).toBe("1#1");
  expect(reconnections).toBe(1);
});

it("keeps a running job's claim when Redis comes back empty", async () => {
  const { run, runs, started } = manualRunner();
  const [one, other] = [await open(run), await open(run)];
  await one.add(jobFor(1, 1));
  const first = await started(1);
  await redis.kill();
  await redis.start();
  await other.add(jobFor(1, 1));
  await sleep(4500);
  expect(runs).toHaveLength(1);
  expect(first.control.signal.aborted).toBe(false);

  first.finish();
  (await started(2)).finish();
  await emptied(other);
});

it("aborts a job that is cut off from Redis for nearly as long as its claim lasts", async () => {
  const { run, started } = manualRunner();
  await (await open(run, { leaseMs: 1000 })).add(jobFor(1, 1));
  const { control } = await started(1);
  await redis.kill();
  await until(() => control.signal.aborted, "the abort");
  expect(control.signal.reason).toBe("shutdown");
});

it("runs a job stored in version 1, and keeps one of a later version for a process that knows it", async () => {
  const { run, runs, started } = manualRunner();
  const queue = await open(run);
  const stored = {
    version: 1,
    installationId: 7,
    target: { kind: "pull", owner: "acme", repo: "shop", number: 12 },
    delivery: "recovery",
    force: false,
    knownHeads: [],
    attempt: 1,
  };
  await queue.add({ ...jobFor(1, 1), version: 2 });
  await queue.add(stored);
  (await started(1)).finish();
  while ((await queue.depth()).running > 0) {
    await sleep(5);
  }
  expect(runs.map(({ job }) => job)).toEqual([stored]);
  expect(await queue.depth()).toEqual({ waiting: 1, running: 0 });
});

it("keeps a job without a repository id, as version 0.1.0 stored it, apart from one with it", async () => {
  const { run, runs, started } = manualRunner();
  const queue = await open(run);
  await queue.add(jobFor(1, 1));
  const first = await started(1);
  await queue.add(jobFor(1, 1, { repositoryId: 5 }));
  await until(() => first.woken, "the news of the newer job");
  await sleep(1000);
  expect(runs).toHaveLength(1);
  first.finish();
  expect((await started(2)).job.repositoryId).toBe(5);
});
