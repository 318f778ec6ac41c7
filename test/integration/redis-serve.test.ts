import { until } from "../../tools/stand-in/index.js";
import { change, crate, reviewedOnce, stateOf, useWorld } from "../app/support.js";
import { startRedis } from "./redis-server.js";

const world = useWorld();

async function cluster(redisOptions?) {
  const redis = await startRedis(redisOptions);
  world.onEnd(() => redis.remove());
  const apps = await Promise.all([1, 2].map(() => world.serve({ REDIS_URL: redis.url })));
  await Promise.all(apps.map((app) => app.settled()));
  const pulls = [2, 3, 4, 5].flatMap((installationId) => {
    const repo = world.github.createRepository(`team${installationId}/shop`, crate, { installationId });
    return [..."abcdefghij"].map((name) => repo.openPull(change(name)));
  });
  world.github.latencyMs = 50;
  return { redis, apps, pulls };
}

/** As a load balancer would, and each event to both processes, as a doubled delivery would. */
async function deliverToEach(apps, pulls) {
  for (const app of apps) {
    world.github.webhooks.url = app.webhookUrl;
    await Promise.all(pulls.map((pull) => pull.deliver("opened")));
  }
}

const reviewing = (app) => until(() => app.output.includes('"msg":"Reviewed"'), "a review in this process");
const done = (pull) => pull.checks.at(-1)?.conclusion === "success";

async function expectEachReviewedOnce(pulls, app) {
  await until(() => pulls.every(done), "every check", 90_000);
  await app.settled();
  expect(pulls.map(stateOf)).toEqual(pulls.map(() => reviewedOnce));
}

it("shares a burst between two processes, and loses nothing when one is killed", async () => {
  const { apps, pulls } = await cluster();
  await deliverToEach(apps, pulls);
  await Promise.all(apps.map(reviewing));
  await apps[0].stop("SIGKILL");
  expect(pulls.every(done)).toBe(false);
  await expectEachReviewedOnce(pulls, apps[1]);
});

it("leaves the waiting jobs to the other process on SIGTERM", async () => {
  const { apps, pulls } = await cluster();
  await deliverToEach([apps[0]], pulls);
  expect(await apps[0].stop("SIGTERM")).toBe(0);
  await expectEachReviewedOnce(pulls, apps[1]);
});

it.each([
  ["with its data", true],
  ["empty", false],
])("loses and doubles nothing when Redis is killed and comes back %s", async (_, persistent) => {
  const { redis, apps, pulls } = await cluster({ persistent });
  await deliverToEach(apps, pulls.slice(0, 30));
  await until(() => pulls.some(done), "the first check");
  await redis.kill();
  expect(pulls.slice(0, 30).every(done)).toBe(false);
  await deliverToEach([apps[1]], pulls.slice(30));
  expect((await fetch(`${apps[1].url}/healthz`)).status).toBe(503);

  await redis.start();
  await expectEachReviewedOnce(pulls, apps[0]);
  expect((await fetch(`${apps[1].url}/healthz`)).status).toBe(200);
});

it.each([
  ["Redis is out of memory", ["maxmemory", "1"], ["maxmemory", "0"]],
  ["Redis refuses writes", ["min-replicas-to-write", "1"], ["min-replicas-to-write", "0"]],
])("says that %s, takes webhooks meanwhile, and loses and doubles nothing", async (problem, fault, cure) => {
  const { redis, apps, pulls } = await cluster();
  const health = async () => (await fetch(`${apps[0].url}/healthz`)).json();
  const [early, late] = [pulls.slice(0, 12), pulls.slice(12, 15)];
  await deliverToEach([apps[0]], early);
  redis.command("config", "set", ...fault);
  await deliverToEach([apps[0]], late);
  expect(world.github.webhooks.deliveries.filter(({ statusCode }) => statusCode !== 200)).toEqual([]);
  expect(await health()).toEqual({ status: "unavailable", problem });
  // This one has had no webhook that could have told it.
  await until(() => apps[1].output.includes(problem), "the other process to notice");

  redis.command("config", "set", ...cure);
  await expectEachReviewedOnce([...early, ...late], apps[0]);
  expect(await health()).toEqual({ status: "ok" });
  expect(apps.map(({ output }) => output).join("")).not.toContain("Job dropped");
});

it("starts and stops while Redis is down", async () => {
  const redis = await startRedis();
  await redis.remove();
  const app = await world.serve({ REDIS_URL: redis.url.replace("//", "//:hunter2@") });
  expect(await (await fetch(`${app.url}/healthz`)).json()).toMatchObject({ problem: "Redis is unreachable" });
  expect(await app.stop("SIGTERM")).toBe(0);
  expect(app.output).toContain("REDIS_URL");
  expect(app.output).not.toContain("hunter2");
});
