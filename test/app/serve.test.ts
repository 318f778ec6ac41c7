import { generateKeyPairSync } from "node:crypto";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pino } from "pino";
import { readLogSettings, readSettings } from "../../src/app/settings.js";
import { serverError, until } from "../../tools/stand-in/index.js";
import { change, reviewedOnce, stateOf, useWorld } from "./support.js";

const world = useWorld();
const noCredentials = { APP_ID: undefined, PRIVATE_KEY: undefined, WEBHOOK_SECRET: undefined };

describe("settings", () => {
  it.each([
    ["WEBHOOK_SECRET", undefined],
    ["WEBHOOK_SECRET", " "],
    ["WEBHOOK_SECRET", "development"],
    ["APP_ID", "Iv1.8a61f9b3a7aba766"],
    ["PRIVATE_KEY", "hunter2"],
    ["PRIVATE_KEY", "-----BEGIN RSA PRIVATE KEY-----\nAAAA\n-----END RSA PRIVATE KEY-----"],
    ["PORT", "http"],
    ["PORT", "70000"],
    ["METRICS_PORT", "many"],
    ["GHE_HOST", "https://ghe.example"],
    ["GHE_PROTOCOL", "ftp"],
    ["WEBHOOK_PATH", "hooks"],
    ["REDIS_URL", "localhost:6379"],
  ])("names %s when it is %j", (name, value) => {
    expect(() => readSettings({ ...world.github.appEnv, [name]: value })).toThrow(
      new RegExp(`^${name} [^\n]*$`),
    );
  });

  it("names every wrong setting at once", () => {
    expect(() => readSettings({ PRIVATE_KEY_PATH: "absent.pem" })).toThrow(
      /APP_ID.*\nPRIVATE_KEY_PATH.*\nWEBHOOK_SECRET/,
    );
    expect(() => readLogSettings({ LOG_LEVEL: "loud" })).toThrow("LOG_LEVEL");
  });

  it("takes the key in base64 and with escaped line ends", () => {
    const key = world.github.appEnv.PRIVATE_KEY;
    for (const PRIVATE_KEY of [btoa(key), key.replaceAll("\n", "\\n")]) {
      expect(readSettings({ ...world.github.appEnv, PRIVATE_KEY }).privateKey).toBe(key);
    }
  });

  it.each([
    [{}, "https://api.github.com"],
    [{ GHE_HOST: "ghe.example:8443" }, "https://ghe.example:8443/api/v3"],
    [{ GHE_HOST: "acme.ghe.com" }, "https://api.acme.ghe.com"],
    [{ GHE_HOST: "api.acme.ghe.com" }, "https://api.acme.ghe.com"],
    [{ GITHUB_API_URL: "https://api.acme.ghe.com/" }, "https://api.acme.ghe.com"],
  ])("finds the API root for %j", (env, baseUrl) => {
    const unplaced = { ...world.github.appEnv, GHE_HOST: undefined, GHE_PROTOCOL: undefined };
    expect(readSettings({ ...unplaced, ...env }).baseUrl).toBe(baseUrl);
  });

  it("names the key when GitHub does not know it", async () => {
    const { privateKey } = generateKeyPairSync("rsa", { modulusLength: 2048 });
    await expect(
      world.start({ privateKey: privateKey.export({ type: "pkcs1", format: "pem" }) }),
    ).rejects.toThrow(/GitHub refused the credentials.*PRIVATE_KEY.*APP_ID/);
  });

  it("warns of what the registration lacks", async () => {
    const permissions = { checks: "read", contents: "write", metadata: "read", pull_requests: "write" };
    const body = { ...world.github.app, permissions, events: ["pull_request"] };
    world.github.faults.add({ on: /GET \/app$/, reply: { body } });
    const lines = [];
    await world.start({ log: pino({}, { write: (line) => lines.push(JSON.parse(line).msg) }) });
    expect(lines).toContain(
      "The App's settings on GitHub lack the permission checks: write, the permission merge_queues: read, the event merge_group",
    );
  });

  it("names the port when it is taken", async () => {
    const port = Number(new URL(world.github.url).port);
    await expect(world.start({ port })).rejects.toThrow(/PORT.*already in use/);
  });
});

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

it("closes the check of a review that outlasts the drain, and redoes it at the next start", async () => {
  const app = await world.start({ limits: { drainMs: 10 } });
  const pull = world.repo.openPull(change());
  const { reached } = world.github.faults.hold(/graphql/);
  await pull.deliver("opened");
  await reached;
  await app.close();
  expect(stateOf(pull).checks).toEqual(["cancelled"]);
  await (await world.start({ recovery: true })).idle();
  expect(stateOf(pull)).toEqual({ ...reviewedOnce, checks: ["cancelled", "success"] });
});
