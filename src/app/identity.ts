import { setTimeout as sleep } from "node:timers/promises";
import type { Logger, ProbotOctokit } from "probot";
import { parse } from "yaml";
import { z } from "zod";
import { readPackageFile } from "../package.js";
import { statusOf } from "./clients.js";
import { messageOf } from "./log.js";

/** How the App knows its own comments and check runs. */
export interface Identity {
  login: string;
  appId: number;
}

/** Webhooks fail for as long as the start waits. */
const START_WAIT_MS = 5000;

const appSchema = z.object({
  id: z.number(),
  slug: z.string(),
  permissions: z.record(z.string(), z.string()).optional(),
  events: z.array(z.string()).optional(),
});

/** Asks GitHub once it first succeeds, and remembers. */
export function lazyIdentity(octokit: ProbotOctokit, log: Logger): () => Promise<Identity> {
  let known: Promise<Identity> | undefined;
  const ask = async (): Promise<Identity> => {
    const { data: app } = appSchema.safeParse((await octokit.request("GET /app")).data);
    if (!app) {
      throw new Error("the answer to GET /app is not a GitHub App");
    }
    const missing = missingGrants(app);
    if (missing.length > 0) {
      log.warn(`The App's settings on GitHub lack ${missing.join(", ")}`);
    }
    return { login: `${app.slug}[bot]`, appId: app.id };
  };
  return () =>
    (known ??= ask().catch((error: unknown) => {
      known = undefined;
      throw error;
    }));
}

/** Throws if GitHub turns the credentials down. If it does not answer, the App starts and asks again later. */
export async function checkCredentials(identity: () => Promise<Identity>, log: Logger): Promise<void> {
  try {
    const self = await Promise.race([identity(), sleep(START_WAIT_MS, undefined, { ref: false })]);
    if (!self) {
      throw new Error("GitHub has not answered yet");
    }
    log.info(`Authenticated as ${self.login}`);
  } catch (cause) {
    const advice = {
      401: "PRIVATE_KEY (or PRIVATE_KEY_PATH) must be a current key of the App that APP_ID names.",
      404: "It knows no App with this APP_ID. On Enterprise Server, check GHE_HOST too.",
    }[statusOf(cause) ?? 0];
    if (advice) {
      throw new Error(`GitHub refused the credentials (${messageOf(cause)}). ${advice}`, { cause });
    }
    log.warn(
      `Could not check the credentials (${messageOf(cause)}). If this lasts, check the network, GHE_HOST and GHE_PROTOCOL`,
    );
  }
}

/** What app.yml asks for and the App, registered by hand or edited since, does not have. */
function missingGrants({ permissions, events }: z.infer<typeof appSchema>): string[] {
  if (!permissions || !events) {
    return [];
  }
  const manifest = parse(readPackageFile("app.yml")) as {
    default_permissions: Record<string, string>;
    default_events: string[];
  };
  // Write access to checks brings their events without a subscription.
  const subscriptions = manifest.default_events.filter((event) => !event.startsWith("check_"));
  return [
    ...Object.entries(manifest.default_permissions)
      .filter(([name, access]) => permissions[name] !== access && permissions[name] !== "write")
      .map(([name, access]) => `the permission ${name}: ${access}`),
    ...subscriptions.filter((event) => !events.includes(event)).map((event) => `the event ${event}`),
  ];
}
