import { generateKeyPairSync } from "node:crypto";
import { pino } from "pino";
import { readLogSettings, readSettings } from "../../src/app/settings.js";
import { change, reviewedOnce, stateOf, useWorld } from "./support.js";

const world = useWorld();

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
    ["WEBHOOK_PROXY_URL", "smee.io/abc"],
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
      "The App's settings on GitHub lack the permission checks: write, the permission merge_queues: read, the event merge_group, the event pull_request_review_comment",
    );
  });

  it("names the port when it is taken", async () => {
    const port = Number(new URL(world.github.url).port);
    await expect(world.start({ port })).rejects.toThrow(/PORT.*already in use/);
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
