import { once } from "node:events";
import { createServer } from "node:http";
import { createNodeMiddleware, Probot, Server } from "probot";
import { createLog } from "../../src/app/log.js";
import implReview, * as exported from "../../src/index.js";
import { freePort } from "../../tools/app-process.js";
import { change, crate, reviewedOnce, stateOf, useWorld } from "./support.js";

const world = useWorld();

async function probotOptions() {
  const { APP_ID: appId, PRIVATE_KEY: privateKey, WEBHOOK_SECRET: secret } = world.github.appEnv;
  return {
    appId,
    privateKey,
    secret,
    baseUrl: world.github.apiUrl,
    log: await createLog({ level: "silent" }),
  };
}

async function expectServed(port) {
  world.github.webhooks.url = `http://127.0.0.1:${port}/api/github/webhooks`;
  const pull = world.repo.openPull(change());
  await pull.deliver("opened");
  await pull.completedCheck();
  expect(stateOf(pull)).toEqual(reviewedOnce);
  expect((await fetch(`http://127.0.0.1:${port}/healthz`)).status).toBe(200);
}

it("runs in Probot's own server", async () => {
  const port = await freePort();
  const options = await probotOptions();
  const server = new Server({ host: "127.0.0.1", port, log: options.log, Probot: Probot.defaults(options) });
  await server.load(implReview);
  const http = await server.start();
  world.onEnd(() => http.close().closeAllConnections());
  await expectServed(port);
});

it("runs as middleware", async () => {
  const middleware = await createNodeMiddleware(implReview, { probot: new Probot(await probotOptions()) });
  const http = createServer(middleware).listen(0, "127.0.0.1");
  world.onEnd(() => http.close().closeAllConnections());
  await once(http, "listening");
  await expectServed(http.address().port);
});

it("runs with no server, fed by receive", async () => {
  const probot = new Probot({ ...(await probotOptions()), secret: undefined });
  await probot.load(implReview);
  const pull = world.repo.openPull(change());
  await probot.receive({ id: "1", name: "pull_request", payload: pull.event("opened").payload });
  await pull.completedCheck();
  expect(stateOf(pull)).toEqual(reviewedOnce);
});

it("refuses to be served with Probot's default secret", async () => {
  const probot = new Probot({ ...(await probotOptions()), secret: undefined });
  await expect(createNodeMiddleware(implReview, { probot })).rejects.toThrow("WEBHOOK_SECRET");
});

it("exports the app and the review API, and nothing else", async () => {
  expect(Object.keys(exported).sort()).toEqual(["ReviewError", "default", "review", "snapshotOf"]);
  const { review, snapshotOf } = exported;
  const sides = { base: snapshotOf(crate), head: snapshotOf({ ...crate, ...change() }) };
  expect(await review(sides)).toMatchObject({ conclusion: "success", findings: [{ item: "Job::tries" }] });
  expect((await review({ ...sides, config: { failOn: "warning" } })).conclusion).toBe("failure");
});
