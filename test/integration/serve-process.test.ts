import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { serverError, until } from "../../tools/stand-in/index.js";
import { change, reviewedOnce, stateOf, useWorld } from "../app/support.js";

const world = useWorld();
const noCredentials = { APP_ID: undefined, PRIVATE_KEY: undefined, WEBHOOK_SECRET: undefined };

describe("the process", () => {
  it.each([
    ["without a webhook secret", { WEBHOOK_SECRET: undefined }, "WEBHOOK_SECRET"],
    ["in production without credentials", { ...noCredentials, NODE_ENV: "production" }, "APP_ID"],
  ])("refuses to start %s", async (_, env, setting) => {
    const app = await world.spawn(env);
    expect(await app.exited).toBe(2);
    expect(app.output).toContain(setting);
  });

  it("takes a lone .pem, a webhook path and the log's keys, with the environment before .env", async () => {
    const folder = mkdtempSync(join(tmpdir(), "impl-review-settings-"));
    world.onEnd(() => rmSync(folder, { recursive: true }));
    writeFileSync(join(folder, "app.pem"), world.github.appEnv.PRIVATE_KEY);
    writeFileSync(join(folder, ".env"), "LOG_MESSAGE_KEY=message\nWEBHOOK_PATH=/overridden\n");
    const env = { PRIVATE_KEY: undefined, WEBHOOK_PATH: "/hooks", LOG_LEVEL_IN_STRING: "true" };
    const app = await world.serve(env, folder);
    world.github.webhooks.url = `${app.url}/hooks`;
    expect((await world.repo.openPull(change()).deliver("opened")).statusCode).toBe(200);

    const line = await until(() => /^.*"Reviewed".*$/m.exec(app.output)?.[0], "the review");
    expect(JSON.parse(line)).toMatchObject({ level: "info", message: "Reviewed" });
  });

  it("logs for people with LOG_FORMAT=pretty", async () => {
    const app = await world.serve({ LOG_FORMAT: "pretty" });
    await app.stop("SIGTERM");
    expect(app.output).toMatch(/^\S*INFO.*Authenticated as/m);
  });

  it("logs JSON with the delivery id, and no source or secret even at trace level", async () => {
    const app = await world.serve({ LOG_LEVEL: "trace" });
    const pull = world.repo.openPull(change("confidential"));
    world.github.faults.add({ on: /POST .*reviews/, reply: serverError() });
    const { guid } = await pull.deliver("opened");
    const forged = {
      "x-github-event": "push",
      "x-github-delivery": "1",
      "x-hub-signature-256": "sha256=0badc0de",
    };
    const headers = { ...forged, "content-type": "application/json", authorization: "Basic confidential" };
    await fetch(app.webhookUrl, { method: "POST", headers, body: '{"title":"confidential"}' });
    await pull.completedCheck();
    await app.stop("SIGTERM");

    const lines = app.output
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line));
    expect(lines).toContainEqual(
      expect.objectContaining({ msg: "Reviewed", delivery: guid, target: "acme/shop#1" }),
    );
    expect(app.output).not.toMatch(/confidential|self\.tries|0badc0de|PRIVATE KEY|ghs_|eyJ/);
    expect(app.output).toContain("WEBHOOK_SECRET is not the secret");
    expect(app.output).not.toContain(world.github.webhooks.secret);
  });

  it("finishes its reviews on SIGTERM, and refuses new ones meanwhile", async () => {
    const app = await world.serve();
    const pull = world.repo.openPull(change());
    const { reached, release } = world.github.faults.hold(/graphql/);
    await pull.deliver("opened");
    await reached;
    const exited = app.stop("SIGTERM");
    await until(() => app.output.includes("Draining"), "the drain");
    expect((await fetch(`${app.url}/healthz`)).status).toBe(503);
    expect((await fetch(`${app.url}/ping`)).status).toBe(200);
    expect((await world.repo.openPull(change("late")).deliver("opened")).statusCode).toBe(503);
    release();
    expect(await exited).toBe(0);
    expect(stateOf(pull)).toEqual(reviewedOnce);
  });

  it("after SIGKILL, finishes what was being read, being completed, overtaken or never delivered", async () => {
    const killed = await world.serve();
    const [reading, completing, overtaken, undelivered] = ["a", "b", "c", "d"].map((name) =>
      world.repo.openPull(change(name)),
    );
    for (const [pull, on] of [
      [reading, /graphql/],
      [completing, /PATCH .*check-runs/],
      [overtaken, /graphql/],
    ]) {
      const { reached } = world.github.faults.hold(on);
      await pull.deliver("opened");
      await reached;
      await until(() => pull.checks.length > 0, "the check");
    }
    await killed.stop("SIGKILL");
    overtaken.push(change("e"));
    await overtaken.deliver("synchronize");
    await undelivered.deliver("opened");

    const restarted = await world.serve();
    await until(() => world.repo.checkRuns.every((run) => run.conclusion), "no check in progress");
    await restarted.settled();
    expect(world.repo.pulls.map(stateOf)).toEqual(world.repo.pulls.map(() => reviewedOnce));
  });
});
