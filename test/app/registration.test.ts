import { mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createLog } from "../../src/app/log.js";
import { startRegistration } from "../../src/app/registration/registration.js";
import { readRegistrationSettings } from "../../src/app/settings.js";
import { change, useWorld } from "./support.js";

const world = useWorld();
const noCredentials = { APP_ID: undefined, PRIVATE_KEY: undefined, WEBHOOK_SECRET: undefined };
const manifestIn = (page) => JSON.parse(/name="manifest" value='([^']*)'/.exec(page)?.[1] ?? "null");

/** Only reads the page, which sends nothing anywhere. */
async function pageFor(env, path = "/") {
  const settings = readRegistrationSettings({ HOST: "127.0.0.1", PORT: "0", ...env });
  const listener = await startRegistration(settings, await createLog({ level: "silent" }));
  world.onEnd(() => listener.close());
  return (await fetch(listener.url + path)).text();
}

it.each(["/", "/probot?webhook_url=http://localhost:3000", "/probot?webhook_url=http://[::1]/<b>"])(
  "asks for the public URL at %s, and offers no manifest that GitHub would refuse",
  async (path) => {
    const page = await pageFor({}, path);
    expect(page).toContain('name="webhook_url"');
    expect(page).not.toContain("<b>");
    expect(manifestIn(page)).toBeNull();
  },
);

it.each([
  [{}, "/probot?webhook_url=https://reviews.example", "https://reviews.example/api/github/webhooks"],
  [{ WEBHOOK_URL: "https://reviews.example", WEBHOOK_PATH: "/hook" }, "/", "https://reviews.example/hook"],
  [{ WEBHOOK_PROXY_URL: "https://relay.example/abc" }, "/", "https://relay.example/abc"],
])("with %j at %s, offers our manifest with the hook %s", async (env, path, url) => {
  expect(manifestIn(await pageFor(env, path))).toMatchObject({
    hook_attributes: { url },
    public: false,
    default_permissions: { checks: "write" },
  });
});

it("sends the manifest to an organisation on GHE.com", async () => {
  const page = await pageFor({
    WEBHOOK_URL: "https://reviews.example",
    GHE_HOST: "acme.ghe.com",
    GH_ORG: "tools",
  });
  expect(page).toContain("action='https://acme.ghe.com/organizations/tools/settings/apps/new'");
});

it("refuses a WEBHOOK_URL on localhost", () => {
  expect(() => readRegistrationSettings({ WEBHOOK_URL: "http://localhost:3000" })).toThrow(/^WEBHOOK_URL /);
});

it.each([
  ["GitHub's answer", (url) => fetch(`${url}/probot/setup?code=abc`, { redirect: "manual" })],
  [
    "an import",
    (url) => {
      const { APP_ID: appId, PRIVATE_KEY: pem, WEBHOOK_SECRET: webhook_secret } = world.github.appEnv;
      return fetch(`${url}/probot/import`, {
        method: "POST",
        body: JSON.stringify({ appId, pem, webhook_secret }),
      });
    },
  ],
])("saves %s to .env in any folder, and the App starts from that", async (_, register) => {
  const folder = mkdtempSync(join(tmpdir(), "impl-review-home-"));
  world.onEnd(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, ".env"), "# mine\nLOG_LEVEL=warn\nAPP_ID=", { mode: 0o644 });
  const setup = await world.serve(noCredentials, folder);
  expect((await register(setup.url)).status).toBeLessThan(400);
  expect(await setup.stop("SIGINT")).toBe(0);
  expect(readFileSync(join(folder, ".env"), "utf8")).toMatch(/^# mine\n/);
  expect(statSync(join(folder, ".env")).mode & 0o077).toBe(0);

  await world.serve(noCredentials, folder);
  const pull = world.repo.openPull(change());
  await pull.deliver("opened");
  expect((await pull.completedCheck()).conclusion).toBe("success");
});
