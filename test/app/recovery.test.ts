import { setTimeout as sleep } from "node:timers/promises";
import { jest } from "@jest/globals";
import { metricSum } from "../../tools/app-process.js";
import { secondaryRateLimit, serverError, until } from "../../tools/stand-in/index.js";
import { change, crate, reviewedOnce, stateOf, useWorld } from "./support.js";

const world = useWorld();
const redeliveries = () => world.github.requests.filter(({ path }) => path.endsWith("/attempts"));

/** GitHub has it down as delivered, but the process that took it is gone. */
function forgetLastDelivery() {
  world.github.webhooks.deliveries.at(-1).statusCode = 200;
}

async function sweeps(app, count) {
  while ((await metricSum(app.url, "impl_review_recovery_sweeps_total")) < count) {
    await sleep(10);
  }
  await app.idle();
}

it("asks once for a delivery that failed, and not for one that got through in the end", async () => {
  const [missed, healed] = [world.repo.openPull(change()), world.repo.openPull(change("other"))];
  const failed = await missed.deliver("opened");
  await world.github.webhooks.redeliver(await healed.deliver("opened"));
  forgetLastDelivery();
  await missed.deliver("assigned");

  await sweeps(await world.start({ recovery: true, limits: { recoveryIntervalMs: 200 } }), 3);
  expect(redeliveries().map(({ path }) => path)).toEqual([`/app/hook/deliveries/${failed.id}/attempts`]);
  expect([missed, healed].map(stateOf)).toEqual([reviewedOnce, reviewedOnce]);
});

it("finds answered deliveries that were lost, past the first page and in every installation", async () => {
  const other = world.github.createRepository("other/shop", crate, { installationId: 2 });
  const pulls = [world.repo.openPull(change()), other.openPull(change())];
  await pulls[0].deliver("opened");
  forgetLastDelivery();
  for (let count = 0; count < 150; count++) {
    await pulls[1].deliver("assigned");
  }

  await sweeps(await world.start({ recovery: true }), 1);
  expect(pulls.map(stateOf)).toEqual([reviewedOnce, reviewedOnce]);
  expect(redeliveries()).toEqual([]);
});

it("finds a merge group that was answered and lost", async () => {
  const head = await world.repo.deliverMergeGroup(change());
  forgetLastDelivery();
  await sweeps(await world.start({ recovery: true }), 1);
  expect(world.repo.checksOn(head).map((run) => run.conclusion)).toEqual(["success"]);
});

it("leaves dormant pull requests and repositories that the log does not name", async () => {
  jest.useFakeTimers({ now: Date.now() - 30 * 86_400_000 });
  const dormant = world.repo.openPull(change("dormant"));
  jest.useRealTimers();
  const unnamed = world.github.createRepository("acme/quiet", crate).openPull(change());
  const active = world.repo.openPull(change());
  await active.deliver("opened");
  forgetLastDelivery();

  await sweeps(await world.start({ recovery: true }), 1);
  expect([dormant.checks, unnamed.checks, stateOf(active)]).toEqual([[], [], reviewedOnce]);
});

it("sweeps again later, and stops asking for a delivery that keeps failing", async () => {
  const app = await world.start({ recovery: true, limits: { recoveryIntervalMs: 20 } });
  await sweeps(app, 1);
  world.github.webhooks.url = undefined;
  const pull = world.repo.openPull(change());
  await pull.deliver("opened");
  await pull.completedCheck();
  await sweeps(app, (await metricSum(app.url, "impl_review_recovery_sweeps_total")) + 6);
  expect(redeliveries()).toHaveLength(3);
  expect(stateOf(pull)).toEqual(reviewedOnce);
  // A sweep between the comment and the end of the review sees an update, and queues a job that finds nothing to do.
  expect([1, 2]).toContain(await metricSum(app.url, 'impl_review_recovered_total{kind="job"}'));
});

it.each([
  ["the log fails", /hook\/deliveries$/, serverError()],
  ["the log breaks off", /hook\/deliveries$/, "cut"],
  ["the list of repositories breaks off", /installation\/repositories/, "cut"],
  ["the list of pull requests breaks off", /pulls$/, "cut"],
])("tries again soon when %s", async (_, on, reply) => {
  const pull = world.repo.openPull(change());
  await pull.deliver("opened");
  forgetLastDelivery();
  world.github.faults.add({ on, reply, times: 3 });
  await sweeps(await world.start({ recovery: true }), 2);
  expect(stateOf(pull)).toEqual(reviewedOnce);
});

it("keeps away from a rate-limited installation, and recovers the others", async () => {
  const free = world.github.createRepository("other/shop", crate, { installationId: 2 }).openPull(change());
  for (const pull of [free, world.repo.openPull(change())]) {
    await pull.deliver("opened");
    forgetLastDelivery();
  }
  const limited = ({ installationId }) => installationId === 1;
  world.github.faults.add({ on: limited, reply: secondaryRateLimit(600) });
  await sweeps(await world.start({ recovery: true, limits: { recoveryIntervalMs: 20 } }), 4);
  expect(stateOf(free)).toEqual(reviewedOnce);
  expect(world.github.requests.filter(limited)).toHaveLength(1);
});

it("gets back what a full queue refused", async () => {
  const limits = { waitingJobs: 1, runningJobs: 1, recoveryIntervalMs: 200 };
  const app = await world.start({ recovery: true, limits });
  await sweeps(app, 1);
  const { release } = world.github.faults.hold(/GET .*pulls\/1$/);
  const pulls = ["one", "two", "three"].map((name) => world.repo.openPull(change(name)));
  for (const pull of pulls) {
    await pull.deliver("opened");
  }
  expect(world.github.webhooks.deliveries.some(({ statusCode }) => statusCode === 503)).toBe(true);
  release();
  await until(() => pulls.every((pull) => pull.checks[0]?.conclusion), "every check");
  expect(pulls.map(stateOf)).toEqual(pulls.map(() => reviewedOnce));
});

it("leaves a pull request that was last touched years ago, also if it is the only open one", async () => {
  const dormant = world.repo.openPull(change("dormant"));
  dormant.updatedAt = Date.now() - 900 * 86_400_000;
  const merged = world.repo.openPull(change());
  merged.setState("closed");
  await merged.deliver("closed");
  forgetLastDelivery();

  await sweeps(await world.start({ recovery: true }), 1);
  expect([dormant.checks, dormant.comments]).toEqual([[], []]);
});

it("completes its sweep beside a suspended installation", async () => {
  await world.repo.openPull(change()).deliver("opened");
  forgetLastDelivery();
  world.github.tokens.suspended.add(1);
  const app = await world.start({ recovery: true });
  await sweeps(app, 1);
  expect(await metricSum(app.url, 'impl_review_recovery_sweeps_total{result="complete"}')).toBe(1);
});

it("spends one request on a pull request that has not changed since its review", async () => {
  const earlier = await world.start();
  const pull = world.repo.openPull(change());
  await pull.deliver("opened");
  await earlier.close();
  pull.updatedAt -= 5000;
  world.github.requests.length = 0;

  await sweeps(await world.start({ recovery: true }), 1);
  const paths = world.github.requests.map(({ path }) => path).filter((path) => path.startsWith("/repos/"));
  expect(paths).toEqual(["/repos/acme/shop/pulls", `/repos/acme/shop/commits/${pull.head}/check-runs`]);
});

it("leaves the last quarter of the quota to new events, and goes on once it is renewed", async () => {
  const missed = world.repo.openPull(change());
  await missed.deliver("opened");
  forgetLastDelivery();
  const quota = Object.assign(world.github.tokens.quotaOf(1), { remaining: 1000 });
  const app = await world.start({ recovery: true, limits: { longestPauseMs: 50, recoveryIntervalMs: 50 } });
  await sweeps(app, 2);
  expect(world.github.requests.filter(({ path }) => path.startsWith("/repos/"))).toEqual([]);

  quota.remaining = 5000;
  expect((await missed.completedCheck()).conclusion).toBe("success");
});

it("finds a lost push although GitHub still gives the old head when the job starts", async () => {
  const pull = world.repo.openPull(change("old"));
  pull.push(change());
  await pull.deliver("synchronize");
  forgetLastDelivery();
  const stale = { ...pull.toJSON(), head: { sha: pull.heads[0] } };
  world.github.faults.add({ on: /GET .*pulls\/1$/, reply: { body: stale } });

  await sweeps(await world.start({ recovery: true }), 1);
  expect(stateOf(pull)).toEqual(reviewedOnce);
  expect(world.repo.checkRuns).toHaveLength(1);
});
