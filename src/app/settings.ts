import { createPrivateKey } from "node:crypto";
import { getPrivateKey } from "@probot/get-private-key";
import { apiRootOf, GITHUB_API } from "../github/api/api-root.js";
import { type LogSettings, messageOf } from "./log.js";
import { webhookUrlAt } from "./registration/webhook-url.js";

/** What the App and its registration page have in common. */
interface ServerSettings {
  /** The root of the REST API. */
  baseUrl: string;
  host?: string;
  /** 0 takes a free one. */
  port?: number;
  webhookPath: string;
}

export interface Settings extends ServerSettings {
  appId: number;
  privateKey: string;
  webhookSecret: string;
  webhookProxyUrl?: string;
  redisUrl?: string;
  /** Moves `/metrics` off the webhook's port. */
  metricsPort?: number;
  metricsToken?: string;
}

export interface RegistrationSettings extends ServerSettings {
  /** Where GitHub will reach the App. */
  publicUrl?: string;
  organisation?: string;
}

type Env = Readonly<Record<string, string | undefined>>;

/** What Probot falls back to, and so what anyone can sign with. */
export const PUBLIC_SECRET = "development";

export const NO_REAL_SECRET =
  `WEBHOOK_SECRET is empty or "${PUBLIC_SECRET}", so anyone could forge a webhook. ` +
  "Set it to the webhook secret in the App's settings on GitHub.";

/** Collects every setting to mend for one error. No problem quotes a value, since any may be a misplaced secret. */
class Problems {
  readonly #found: string[] = [];

  add(problem: string): void {
    this.#found.push(problem);
  }

  unless(holds: boolean, problem: string): void {
    if (!holds) {
      this.add(problem);
    }
  }

  throwIfAny(): void {
    if (this.#found.length > 0) {
      throw new Error(this.#found.join("\n"));
    }
  }
}

export function hasCredentials(env: Env): boolean {
  return Boolean(env.APP_ID || env.PRIVATE_KEY || env.PRIVATE_KEY_PATH);
}

export function readSettings(env: Env): Settings {
  const problems = new Problems();
  const { APP_ID = "", WEBHOOK_SECRET = "", REDIS_URL } = env;
  problems.unless(
    /^[1-9]\d*$/.test(APP_ID.trim()),
    `APP_ID must be the number under "App ID" in the App's settings on GitHub.`,
  );
  let privateKey = "";
  try {
    privateKey = readPrivateKey(env);
  } catch (error) {
    problems.add(messageOf(error));
  }
  problems.unless(!["", PUBLIC_SECRET].includes(WEBHOOK_SECRET.trim()), NO_REAL_SECRET);
  const server = readServerSettings(env, problems);
  const metricsPort = readPort(env, "METRICS_PORT", problems);
  problems.unless(
    !REDIS_URL || (/^rediss?:\/\//.test(REDIS_URL) && URL.canParse(REDIS_URL)),
    "REDIS_URL must look like redis://HOST:PORT, or rediss:// for TLS.",
  );
  problems.unless(
    !env.WEBHOOK_PROXY_URL || isWebAddress(env.WEBHOOK_PROXY_URL),
    "WEBHOOK_PROXY_URL must look like https://smee.io/CHANNEL.",
  );
  problems.throwIfAny();
  return {
    ...server,
    appId: Number(APP_ID),
    privateKey,
    webhookSecret: WEBHOOK_SECRET,
    webhookProxyUrl: env.WEBHOOK_PROXY_URL || undefined,
    redisUrl: REDIS_URL || undefined,
    metricsPort,
    metricsToken: readMetricsToken(env),
  };
}

export function readMetricsToken(env: Env): string | undefined {
  return env.METRICS_TOKEN?.trim() || undefined;
}

export function readRegistrationSettings(env: Env): RegistrationSettings {
  const problems = new Problems();
  const server = readServerSettings(env, problems);
  problems.unless(
    !env.WEBHOOK_URL || webhookUrlAt(env.WEBHOOK_URL, "/") !== undefined,
    "WEBHOOK_URL must be an http or https address that GitHub can reach, so not on localhost.",
  );
  problems.throwIfAny();
  const publicUrl = env.WEBHOOK_URL || env.WEBHOOK_PROXY_URL || undefined;
  return { ...server, publicUrl, organisation: env.GH_ORG || undefined };
}

export function readLogSettings(env: Env): LogSettings {
  const levels = ["trace", "debug", "info", "warn", "error", "fatal", "silent"];
  const level = env.LOG_LEVEL?.toLowerCase() || "info";
  if (!levels.includes(level)) {
    throw new Error(`LOG_LEVEL must be one of ${levels.join(", ")}.`);
  }
  const format =
    env.LOG_FORMAT || (process.stdout.isTTY && env.NODE_ENV !== "production" ? "pretty" : "json");
  if (format !== "json" && format !== "pretty") {
    throw new Error("LOG_FORMAT must be json or pretty.");
  }
  return {
    level,
    format,
    levelInString: env.LOG_LEVEL_IN_STRING === "true",
    messageKey: env.LOG_MESSAGE_KEY || undefined,
  };
}

function readServerSettings(env: Env, problems: Problems): ServerSettings {
  const port = readPort(env, "PORT", problems);
  const webhookPath = env.WEBHOOK_PATH || "/api/github/webhooks";
  problems.unless(webhookPath.startsWith("/"), "WEBHOOK_PATH must start with a slash.");
  return { baseUrl: readApiRoot(env, problems), host: env.HOST || undefined, port, webhookPath };
}

function readApiRoot({ GHE_HOST, GHE_PROTOCOL, GITHUB_API_URL }: Env, problems: Problems): string {
  const protocol = GHE_PROTOCOL || "https";
  problems.unless(["http", "https"].includes(protocol), "GHE_PROTOCOL must be https or http.");
  if (GHE_HOST) {
    const site = GHE_HOST.includes("/")
      ? null
      : URL.parse(`${protocol === "http" ? "http" : "https"}://${GHE_HOST}`);
    problems.unless(
      site !== null,
      "GHE_HOST must be a host name, with a port if need be, and no protocol or path.",
    );
    return site ? apiRootOf(site) : GITHUB_API;
  }
  const apiRoot = GITHUB_API_URL?.trim().replace(/\/+$/, "") || GITHUB_API;
  problems.unless(
    isWebAddress(apiRoot),
    "GITHUB_API_URL must look like https://HOST/api/v3 or https://api.NAME.ghe.com.",
  );
  return apiRoot;
}

function isWebAddress(text: string): boolean {
  return /^https?:$/.test(URL.parse(text)?.protocol ?? "");
}

function readPort(env: Env, name: string, problems: Problems): number | undefined {
  const text = env[name];
  problems.unless(
    !text || (/^\d+$/.test(text) && Number(text) <= 65535),
    `${name} must be a number from 0 to 65535.`,
  );
  return text ? Number(text) : undefined;
}

function readPrivateKey(env: Env): string {
  const wanted = "the .pem file that GitHub generated in the App's settings";
  let problem = `PRIVATE_KEY is not set. Set it, or PRIVATE_KEY_PATH, to ${wanted}.`;
  if (env.PRIVATE_KEY) {
    problem = `PRIVATE_KEY is not an RSA private key. It must hold all of ${wanted}.`;
  } else if (env.PRIVATE_KEY_PATH) {
    problem = `PRIVATE_KEY_PATH leads to no readable RSA private key. It must name ${wanted}.`;
  }
  try {
    const key = getPrivateKey({ env });
    if (key && createPrivateKey(key).asymmetricKeyType === "rsa") {
      return key;
    }
  } catch (cause) {
    throw new Error(problem, { cause });
  }
  throw new Error(problem);
}
