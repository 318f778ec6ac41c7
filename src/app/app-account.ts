import { setTimeout as sleep } from "node:timers/promises";
import type { Logger } from "probot";
import { parse } from "yaml";
import { z } from "zod";
import type { GitHubApi } from "../github/api/github-api.js";
import { GitHubError } from "../github/api/github-error.js";
import type { Account } from "../github/api/account.js";
import { readPackageFile } from "../package.js";
import { messageOf } from "./log.js";

/** Webhooks fail for as long as the start waits. */
const START_WAIT_MS = 5000;

const REPLY_EVENT = "pull_request_review_comment";
const WITHOUT_REPLIES = `Without the event ${REPLY_EVENT}, a reply that accepts a finding needs a Re-run`;

const installationsSchema = z.array(z.object({ id: z.number(), events: z.array(z.string()).optional() }));
const appSchema = z.object({
  id: z.number(),
  slug: z.string(),
  permissions: z.record(z.string(), z.string()).optional(),
  events: z.array(z.string()).optional(),
});

/** Who the App is. GitHub is asked until it has answered once. */
export function lazyAccount(api: GitHubApi, log: Logger): () => Promise<Account> {
  let known: Promise<Account> | undefined;
  const ask = async (): Promise<Account> => {
    const app = await api.read("/app", {}, appSchema);
    const missing = missingGrants(app);
    if (missing.length > 0) {
      log.warn(`The App's settings on GitHub lack ${missing.join(", ")}`);
    }
    const hearsReplies = app.events?.includes(REPLY_EVENT) ?? true;
    if (!hearsReplies) {
      log.warn(
        `${WITHOUT_REPLIES}. Tick "Pull request review comment" under the App's "Permissions & events"`,
      );
    }
    return { login: `${app.slug}[bot]`, appId: app.id, hearsReplies };
  };
  return () =>
    (known ??= ask().catch((error: unknown) => {
      known = undefined;
      throw error;
    }));
}

/** Throws if GitHub turns the credentials down. If it does not answer, the App starts and asks again later. */
export async function checkCredentials(account: () => Promise<Account>, log: Logger): Promise<void> {
  try {
    const self = await Promise.race([account(), sleep(START_WAIT_MS, undefined, { ref: false })]);
    if (!self) {
      throw new Error("GitHub has not answered yet");
    }
    log.info(`Authenticated as ${self.login}`);
  } catch (cause) {
    const advice = {
      401: "PRIVATE_KEY (or PRIVATE_KEY_PATH) must be a current key of the App that APP_ID names.",
      404: "It knows no App with this APP_ID. On Enterprise Server, check GHE_HOST too.",
    }[(cause instanceof GitHubError && cause.status) || 0];
    if (advice) {
      throw new Error(`GitHub refused the credentials (${messageOf(cause)}). ${advice}`, { cause });
    }
    log.warn(
      `Could not check the credentials (${messageOf(cause)}). If this lasts, check the network, GHE_HOST and GHE_PROTOCOL`,
    );
  }
}

/** An installation has its own list of events, which can lag behind the App's. */
export async function warnOfDeafInstallations(
  api: GitHubApi,
  account: () => Promise<Account>,
  log: Logger,
): Promise<void> {
  try {
    const all = (await account()).hearsReplies
      ? await api.readPages("/app/installations", {}, installationsSchema)
      : [];
    const installations = all
      .filter(({ events }) => events?.includes(REPLY_EVENT) === false)
      .map(({ id }) => id);
    if (installations.length > 0) {
      log.warn(
        { installations },
        `${WITHOUT_REPLIES}. Ask these installations' owners to accept the App's update`,
      );
    }
  } catch (error) {
    log.warn(`Could not check the events of the installations (${messageOf(error)})`);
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
