// The Action, `pr` and the App on a network from which only a proxy reaches GitHub, and the App behind a relay.
import { resolve } from "node:path";
import { until } from "../../tools/stand-in/index.js";
import { change, reviewedOnce, stateOf, useWorld } from "../app/support.js";
import { cli, Project, refusal, start } from "../support/cli.js";
import { blockedHost, startChannel, startProxy } from "../support/relays.js";

const world = useWorld();

let proxy, blocked, pull;
beforeEach(async () => {
  [proxy, blocked] = [await startProxy(world.github.url), await blockedHost()];
  pull = world.repo.openPull(change());
});

const onBlockedHost = (url) => url.replace(new URL(url).host, blocked);
const pr = (env, url = pull.url) =>
  cli(["pr", url], { env: { GITHUB_TOKEN: world.github.tokens.user("ana"), ...env } });
const reviewed = { status: 0, stderr: "", stdout: expect.stringContaining("warning[consuming-receiver]") };

it.each([
  ["http_proxy", "http://ana:se%40cret@"],
  ["HTTP_PROXY", "ana:se%40cret@"],
])("`pr` goes through %s=%s...", async (name, prefix) => {
  const env = { GITHUB_API_URL: onBlockedHost(world.github.apiUrl), [name]: prefix + proxy.host };
  expect(await pr(env, onBlockedHost(pull.url))).toEqual(reviewed);
  expect(proxy.tunnels[0]).toEqual({ to: blocked, authorization: `Basic ${btoa("ana:se@cret")}` });
});

it("`pr` asks https_proxy for an address with TLS", async () => {
  const tunnelled = start(process.execPath, ["dist/cli/main.js", "pr", pull.url], {
    env: { GITHUB_API_URL: `https://${blocked}`, https_proxy: `http://${proxy.host}` },
  });
  // The stand-in speaks no TLS, so the tunnel is all that there is to see.
  expect(await until(() => proxy.tunnels[0], "a tunnel").finally(() => tunnelled.child.kill())).toMatchObject(
    {
      to: blocked,
    },
  );
  await tunnelled.finished;
});

it("`pr` goes straight to a host in no_proxy", async () => {
  const env = { http_proxy: `http://${blocked}`, no_proxy: "example.com, 127.0.0.1" };
  expect(await pr({ GITHUB_API_URL: world.github.apiUrl, ...env })).toEqual(reviewed);
});

it("names a proxy that is no address, and does not quote it", async () => {
  const run = await pr({ GITHUB_API_URL: world.github.apiUrl, https_proxy: "http://ana:hunter2@" });
  expect(run).toEqual(refusal(/^error: https_proxy must look like http:\/\/HOST:PORT/));
  expect(run.stderr).not.toContain("hunter2");
});

it("the Action goes through the proxy", async () => {
  const { event, payload } = pull.event("opened");
  const runner = new Project({ "event.json": JSON.stringify(payload) });
  const action = resolve(process.env.ACTION_UNDER_TEST ?? ".", "dist/action/main.js");
  const env = {
    http_proxy: `http://${proxy.host}`,
    GITHUB_TOKEN: world.github.tokens.actions(),
    GITHUB_API_URL: onBlockedHost(world.github.apiUrl),
    GITHUB_REPOSITORY: "acme/shop",
    GITHUB_EVENT_NAME: event,
    GITHUB_EVENT_PATH: runner.file("event.json"),
  };
  expect(await start(process.execPath, [action], { env }).finished).toEqual(reviewed);
  expect(stateOf(pull)).toEqual(reviewedOnce);
});

it("the App goes through the proxy that its .env names", async () => {
  const folder = new Project({ ".env": `http_proxy=http://${proxy.host}\n` });
  await world.serve({ GHE_HOST: blocked }, folder.path);
  await pull.deliver("opened");
  await pull.completedCheck();
  expect(stateOf(pull)).toEqual(reviewedOnce);
});

describe("WEBHOOK_PROXY_URL", () => {
  async function expectRelayed(app, channel) {
    await until(() => channel.listeners[0], "the relay");
    world.github.webhooks.url = channel.url;
    await pull.deliver("opened");
    await pull.completedCheck();
    expect(stateOf(pull)).toEqual(reviewedOnce);
    expect(await app.stop("SIGTERM")).toBe(0);
    // Whoever knows the address can read the payloads.
    expect(app.output).not.toContain(channel.url);
  }

  it("relays the webhooks of a channel", async () => {
    const channel = await startChannel();
    await expectRelayed(await world.serve({ WEBHOOK_PROXY_URL: channel.url }), channel);
  });

  it("listens through the proxy, and hands the webhooks over without it", async () => {
    const channel = await startChannel();
    const app = await world.serve({
      WEBHOOK_PROXY_URL: `http://${blocked}/channel`,
      http_proxy: `http://${(await startProxy(channel.url)).host}`,
      no_proxy: new URL(world.github.url).host,
    });
    await expectRelayed(app, channel);
  });

  it("is named if its channel cannot be reached, and the App runs all the same", async () => {
    const app = await world.serve({ WEBHOOK_PROXY_URL: `http://${blocked}/channel` });
    await until(() => app.output.includes("check WEBHOOK_PROXY_URL"), "the warning");
    await pull.deliver("opened");
    await pull.completedCheck();
    expect(await app.stop("SIGTERM")).toBe(0);
  });
});
