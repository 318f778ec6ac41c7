import { createPrivateKey } from "node:crypto";
import { getPrivateKey } from "@probot/get-private-key";
import { type LogSettings, messageOf } from "./log.js";

export interface Settings {
  appId: number;
  privateKey: string;
  webhookSecret: string;
  /** The root of the REST API. Default: github.com's. */
  baseUrl?: string;
  host?: string;
  /** 0 takes a free one. */
  port?: number;
  webhookPath?: string;
  webhookProxyUrl?: string;
  redisUrl?: string;
}

type Env = Readonly<Record<string, string | undefined>>;

/** What Probot falls back to, and so what anyone can sign with. */
export const PUBLIC_SECRET = "development";

export const NO_REAL_SECRET =
  `WEBHOOK_SECRET is empty or "${PUBLIC_SECRET}", so anyone could forge a webhook. ` +
  "Set it to the webhook secret in the App's settings on GitHub.";

export function hasCredentials(env: Env): boolean {
  return Boolean(env.APP_ID || env.PRIVATE_KEY || env.PRIVATE_KEY_PATH);
}

/** Throws one error that names every setting to mend. It quotes no value, since any may be a misplaced secret. */
export function readSettings(env: Env): Settings {
  const problems: string[] = [];
  const check = (holds: boolean, problem: string): void => {
    if (!holds) {
      problems.push(problem);
    }
  };
  const { APP_ID = "", WEBHOOK_SECRET = "", GHE_HOST, PORT, REDIS_URL, WEBHOOK_PATH } = env;
  const protocol = env.GHE_PROTOCOL || "https";
  const baseUrl = GHE_HOST ? `${protocol}://${GHE_HOST}/api/v3` : undefined;

  check(
    /^[1-9]\d*$/.test(APP_ID.trim()),
    `APP_ID must be the number under "App ID" in the App's settings on GitHub.`,
  );
  let privateKey = "";
  try {
    privateKey = readPrivateKey(env);
  } catch (error) {
    problems.push(messageOf(error));
  }
  check(!["", PUBLIC_SECRET].includes(WEBHOOK_SECRET.trim()), NO_REAL_SECRET);
  check(!PORT || (/^\d+$/.test(PORT) && Number(PORT) <= 65535), "PORT must be a number from 0 to 65535.");
  check(!WEBHOOK_PATH || WEBHOOK_PATH.startsWith("/"), "WEBHOOK_PATH must start with a slash.");
  check(["http", "https"].includes(protocol), "GHE_PROTOCOL must be https or http.");
  check(
    !GHE_HOST || (!GHE_HOST.includes("/") && URL.canParse(`https://${GHE_HOST}`)),
    "GHE_HOST must be a host name, with a port if need be, and no protocol or path.",
  );
  check(
    !REDIS_URL || (/^rediss?:\/\//.test(REDIS_URL) && URL.canParse(REDIS_URL)),
    "REDIS_URL must look like redis://HOST:PORT, or rediss:// for TLS.",
  );
  if (problems.length > 0) {
    throw new Error(problems.join("\n"));
  }

  return {
    appId: Number(APP_ID),
    privateKey,
    webhookSecret: WEBHOOK_SECRET,
    baseUrl,
    host: env.HOST || undefined,
    port: PORT ? Number(PORT) : undefined,
    webhookPath: WEBHOOK_PATH || undefined,
    webhookProxyUrl: env.WEBHOOK_PROXY_URL || undefined,
    redisUrl: REDIS_URL || undefined,
  };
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
