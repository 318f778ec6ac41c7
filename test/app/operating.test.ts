import { pino } from "pino";
import { readSettings } from "../../src/app/settings.js";
import { poolSize } from "../../src/review/worker-pool.js";
import { change, useWorld } from "./support.js";

const world = useWorld();
const MIB = 2 ** 20;

/** Reviews one pull request, and gives the lines that the App logged at level warn and above. */
async function warningsOfReview(options = {}) {
  const lines = [];
  const log = pino({ level: "warn" }, { write: (line) => lines.push(JSON.parse(line)) });
  const app = await world.start({ log, ...options });
  await world.repo.openPull(change()).deliver("opened");
  await app.idle();
  return lines;
}

it.each([
  ["checks", "checks: write"],
  ["pull_requests", "pull_requests: write"],
])("warns when an installation may not write %s", async (permission, named) => {
  world.github.tokens.permissionsOf(1)[permission] = "read";
  expect(await warningsOfReview()).toMatchObject([
    { msg: expect.stringContaining(named), target: "acme/shop#1" },
  ]);
});

it("logs the stack of an internal error, and keeps it out of the check", async () => {
  async function brokenAnalyser() {
    throw new TypeError("no such node");
  }
  const lines = await warningsOfReview({ analyser: brokenAnalyser });
  const [{ conclusion, output }] = world.repo.checkRuns;

  expect(lines).toMatchObject([
    { msg: "Review not done", err: { stack: expect.stringContaining("brokenAnalyser") } },
  ]);
  expect(conclusion).toBe("failure");
  expect(output.summary).toContain("no such node");
  expect(output.summary).not.toContain("brokenAnalyser");
});

describe("/metrics", () => {
  const statusOf = async (url, token?) =>
    (await fetch(url, { headers: token && { authorization: `Bearer ${token}` } })).status;

  const startWith = (env) =>
    world.start(readSettings({ ...world.github.appEnv, HOST: "127.0.0.1", PORT: "0", ...env }));

  it("asks for METRICS_TOKEN, while /healthz stays open", async () => {
    const { url } = await startWith({ METRICS_TOKEN: "sesame" });
    const asked = [undefined, "wrong", "sesame"].map((token) => statusOf(`${url}/metrics`, token));
    expect(await Promise.all([...asked, statusOf(`${url}/healthz`)])).toEqual([401, 401, 200, 200]);
  });

  it("is served only on METRICS_PORT", async () => {
    const { url, metricsUrl } = await startWith({ METRICS_PORT: "0" });
    expect([await statusOf(`${url}/metrics`), await statusOf(metricsUrl)]).toEqual([404, 200]);
  });

  it("names METRICS_PORT when it is taken", async () => {
    await expect(startWith({ METRICS_PORT: new URL(world.github.url).port })).rejects.toThrow(
      /METRICS_PORT.*already in use/,
    );
  });
});

it.each([
  [512 * MIB, 64, { workers: 1, heapMebibytes: 256 }],
  [2048 * MIB, 64, { workers: 3, heapMebibytes: 512 }],
  [Infinity, 64, { workers: 8, heapMebibytes: 2048 }],
  [Infinity, 2, { workers: 2, heapMebibytes: 2048 }],
])("sizes the worker pool for %d bytes and %d cores", (bytes, cores, size) => {
  expect(poolSize(bytes, cores)).toEqual(size);
});
