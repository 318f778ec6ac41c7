import { createHmac } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { request } from "node:http";
import { text } from "node:stream/consumers";
import { parse } from "yaml";
import { handledEvents } from "../../src/app/events.js";
import { metricSum } from "../../tools/app-process.js";
import { secondaryRateLimit, serverError, until } from "../../tools/stand-in/index.js";
import { change, crate, reviewedOnce, stateOf, useWorld } from "./support.js";

const world = useWorld();

const headersFor = (body, secret = world.github.webhooks.secret) => ({
  "content-type": "application/json",
  "x-github-event": "pull_request",
  "x-github-delivery": "a-delivery",
  "x-hub-signature-256": `sha256=${createHmac("sha256", secret).update(body).digest("hex")}`,
});
const post = (url, body, secret?) => fetch(url, { method: "POST", body, headers: headersFor(body, secret) });

describe("events", () => {
  it("answers before the review is done", async () => {
    const app = await world.start();
    const pull = world.repo.openPull(change());
    const { release } = world.github.faults.hold(/GET .*pulls\/1$/);
    expect((await pull.deliver("opened")).statusCode).toBe(200);
    expect(pull.reviews).toEqual([]);
    release();
    await app.idle();
    expect(stateOf(pull)).toEqual(reviewedOnce);
  });

  it("does nothing for an edited description or an assignee", async () => {
    const app = await world.start();
    const pull = world.repo.openPull(change());
    for (const action of ["edited", "assigned"]) {
      expect((await pull.deliver(action)).statusCode).toBe(200);
    }
    await app.idle();
    expect(world.github.requests.map(({ path }) => path)).toEqual(["/app"]);
  });

  it.each(["check_run", "check_suite"])("runs a fork's review again on %s.rerequested", async (event) => {
    const app = await world.start();
    const pull = world.repo.openPull(change(), { fork: true });
    await pull.deliver("opened");
    await world.repo.deliverRerun(await pull.completedCheck(), event);
    await app.idle();
    expect(stateOf(pull)).toEqual({ ...reviewedOnce, checks: ["success", "success"] });
  });

  it("finds a fork's pull request by its head when no check run names it", async () => {
    const app = await world.start();
    const other = world.repo.openPull(change("other"));
    const pull = world.repo.openPull(change(), { fork: true });
    await world.repo.deliverRerun({ head_sha: pull.head }, "check_suite");
    await app.idle();
    expect([stateOf(pull), other.checks]).toEqual([reviewedOnce, []]);
  });

  it("aborts a review that a push has overtaken, without waiting for it", async () => {
    const app = await world.start();
    const pull = world.repo.openPull(change("old"));
    const { reached } = world.github.faults.hold(/graphql/);
    await pull.deliver("opened");
    await reached;
    pull.push(change("newer"));
    await pull.deliver("synchronize");
    await pull.completedCheck(10_000);
    await app.idle();
    expect(world.repo.checksOn(pull.heads[0]).map((run) => run.conclusion)).toEqual(["cancelled"]);
    expect(stateOf(pull)).toEqual(reviewedOnce);
    expect(pull.comments[0].body).toContain("Job::newer");
  });

  it("lets a review run on when an event for an older head comes late", async () => {
    const app = await world.start({ limits: { longestPauseMs: 10 } });
    const pull = world.repo.openPull(change("old"));
    const late = pull.event("opened");
    pull.push(change());
    const { reached, release } = world.github.faults.hold(/graphql/);
    await pull.deliver("synchronize");
    await reached;
    const reads = () =>
      world.github.requests.filter(({ path, status }) => status && path.endsWith("/pulls/1")).length;
    const before = reads();
    await world.github.webhooks.deliver(late);
    await until(() => reads() > before, "a look at the pull request");
    release();
    await app.idle();
    expect(stateOf(pull)).toEqual(reviewedOnce);
  });

  it("stops reviewing a pull request that is closed", async () => {
    const app = await world.start();
    const pull = world.repo.openPull(change());
    const { reached } = world.github.faults.hold(/graphql/);
    await pull.deliver("opened");
    await reached;
    pull.state = "closed";
    await pull.deliver("closed");
    await app.idle();
    expect(stateOf(pull)).toEqual({ checks: ["cancelled"], reviews: 0, comments: 0 });
  });

  it("subscribes in app.yml to exactly the events it handles, and may write no code", () => {
    const manifest = parse(readFileSync("app.yml", "utf8"));
    expect(new Set(manifest.default_events)).toEqual(
      new Set(handledEvents.map((name) => name.split(".")[0])),
    );
    expect(manifest.default_permissions.contents).toBe("read");
  });
});

describe("GitHub's limits and faults", () => {
  it("pauses a rate-limited installation and no other", async () => {
    await world.start();
    const limited = [world.repo.openPull(change()), world.repo.openPull(change("second"))];
    const free = world.github.createRepository("other/shop", crate, { installationId: 2 }).openPull(change());
    world.github.faults.add({ on: /GET \/repos\/acme/, reply: secondaryRateLimit(600) });
    const app = world.github.webhooks.url.replace(/\/api.*/, "");
    await limited[0].deliver("opened");
    while ((await metricSum(app, 'impl_review_jobs_total{outcome="retry"}')) === 0) {
      await sleep(10);
    }
    await limited[1].deliver("opened");
    await free.deliver("opened");
    await free.completedCheck();
    expect(world.github.requests.filter(({ path }) => path.startsWith("/repos/acme"))).toHaveLength(1);
  });

  it("spaces the reviews of one installation", async () => {
    const app = await world.start({ limits: { postSpacingMs: 1000 } });
    await Promise.all(["one", "two"].map((name) => world.repo.openPull(change(name)).deliver("opened")));
    await app.idle();
    const posts = world.github.requests.filter(
      ({ method, path }) => method === "POST" && path.endsWith("/reviews"),
    );
    expect(posts[1].receivedAt - posts[0].receivedAt).toBeGreaterThan(500);
  });

  it("drops a review that is overtaken while it waits for its turn", async () => {
    const app = await world.start({ limits: { postSpacingMs: 600_000 } });
    const [first, second] = ["one", "two"].map((name) => world.repo.openPull(change(name)));
    await first.deliver("opened");
    await app.idle();
    await second.deliver("opened");
    const reads = () =>
      world.github.requests.filter(({ path, status }) => status && path.endsWith("/pulls/2"));
    await until(() => reads().length === 2, "the last look before posting");
    second.push(crate);
    await second.deliver("synchronize");
    await app.idle();
    expect(stateOf(second)).toEqual({ checks: ["success"], reviews: 0, comments: 0 });
  });

  it("gets past a token request that is never answered", async () => {
    const app = await world.start({ limits: { requestMs: 500, longestPauseMs: 10 } });
    const pull = world.repo.openPull(change());
    world.github.faults.add({ on: /access_tokens/, reply: "hang" });
    await pull.deliver("opened");
    await app.idle();
    expect(stateOf(pull)).toEqual(reviewedOnce);
  });

  it("starts while GitHub is down, and reviews once it is back", async () => {
    world.github.faults.add({ on: /GET \/app$/, reply: serverError(), times: 3 });
    const app = await world.start();
    const pull = world.repo.openPull(change());
    await pull.deliver("opened");
    await app.idle();
    expect(stateOf(pull)).toEqual(reviewedOnce);
  });

  it("gives a job up after the last attempt", async () => {
    world.github.faults.add({ on: /GET \/app$/, reply: serverError(), times: Infinity });
    const app = await world.start({ limits: { attemptsToReport: 3 } });
    await world.repo.openPull(change()).deliver("opened");
    await app.idle();
    expect(await metricSum(app.url, "impl_review_jobs_total")).toBe(3);
  });
});

describe("requests", () => {
  const payload = () => JSON.stringify(world.repo.openPull(change()).event("opened").payload);

  /** Sends `start` of a chunked body, and leaves it unfinished. */
  function beginBody(url, start) {
    const sending = request(url, { method: "POST", headers: headersFor("") });
    sending.on("error", () => {}).write(start);
    world.onEnd(() => sending.destroy());
    return once(sending, "response").then(async ([response]) => [response.statusCode, await text(response)]);
  }

  it("refuses a wrong signature", async () => {
    const app = await world.start();
    expect((await post(app.webhookUrl, payload(), "development")).status).toBe(400);
    await app.idle();
    expect(world.repo.checkRuns).toEqual([]);
  });

  it("names what a signed payload lacks", async () => {
    const app = await world.start();
    const response = await post(app.webhookUrl, payload().replace('"head":', '"tail":'));
    expect([response.status, await response.text()]).toEqual([
      400,
      expect.stringContaining("pull_request.head"),
    ]);
  });

  it("takes webhooks at the root, where Probot's registration page points them", async () => {
    const app = await world.start();
    expect((await post(`${app.url}/`, payload())).status).toBe(200);
    expect((await world.repo.pulls[0].completedCheck()).conclusion).toBe("success");
  });

  it("takes a body of 25 MiB, and refuses one byte more", async () => {
    const app = await world.start();
    const largest = payload().padEnd(25 * 1024 * 1024);
    const response = await post(app.webhookUrl, `${largest} `);
    expect([response.status, await response.text()]).toEqual([
      413,
      expect.stringContaining("26214400 bytes"),
    ]);
    expect((await post(app.webhookUrl, largest)).status).toBe(200);
  });

  it.each([
    [{ webhookBytes: 5000 }, 413, "limit of 5000 bytes"],
    [{ bufferedWebhookBytes: 5000 }, 503, "limit of 5000 bytes"],
    [{ webhookReadMs: 500 }, 408, "limit of 500 ms"],
  ])("with %j, refuses an unfinished body with %d and goes on serving", async (limits, status, cause) => {
    const app = await world.start({ limits });
    expect(await beginBody(app.webhookUrl, " ".repeat(6000))).toEqual([
      status,
      expect.stringContaining(cause),
    ]);
    expect((await post(app.webhookUrl, payload())).status).toBe(200);
  });

  it("reports health, and counts reviews, findings, requests and cache hits", async () => {
    const app = await world.start();
    const pull = world.repo.openPull(change());
    await pull.deliver("opened");
    await world.repo.deliverRerun(await pull.completedCheck());
    await app.idle();
    expect(await (await fetch(`${app.url}/healthz`)).json()).toEqual({ status: "ok" });
    const sum = (name) => metricSum(app.url, `impl_review_${name}`);
    expect(await sum("review_duration_seconds_count")).toBe(2);
    expect(await sum('findings_total{rule="consuming-receiver"')).toBe(2);
    expect(await sum("api_requests_total")).toBe(world.github.requests.length);
    expect(await sum("cache_hits_total")).toBeGreaterThan(0);
    expect(await sum('blob_cache_lookups_total{result="hit"}')).toBeGreaterThan(0);
    expect((await fetch(`${app.url}/elsewhere`)).status).toBe(404);
  });
});
