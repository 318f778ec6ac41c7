// The pages that register a new App from app.yml and save its credentials to `.env`. They have the routes of Probot's
// own, which cannot ask for the public URL and know no GHE.com.
import { existsSync, readFileSync } from "node:fs";
import type { IncomingMessage, ServerResponse } from "node:http";
import { resolve } from "node:path";
import { json } from "node:stream/consumers";
import { Octokit } from "@octokit/rest";
import type { Logger } from "probot";
import { parse } from "yaml";
import { z } from "zod";
import { siteOf } from "../../github/api/api-root.js";
import { GitHubApi } from "../../github/api/github-api.js";
import { readPackageFile } from "../../package.js";
import { listen, type Listener } from "../listen.js";
import { answer } from "../routes.js";
import type { RegistrationSettings } from "../settings.js";
import { saveToEnvFile } from "./env-file.js";
import { askForUrlPage, registerPage } from "./pages.js";
import { webhookUrlAt } from "./webhook-url.js";

const HTML = "text/html; charset=utf-8";
const ignore = (): void => undefined;

const createdAppSchema = z.object({
  id: z.number(),
  pem: z.string(),
  webhook_secret: z.string(),
  html_url: z.string(),
});
const importSchema = z.object({
  appId: z.union([z.string().min(1), z.number()]),
  pem: z.string().min(1),
  webhook_secret: z.string().min(1),
});

export async function startRegistration(settings: RegistrationSettings, log: Logger): Promise<Listener> {
  const registration = new Registration(settings, log);
  const { host, port = 3000 } = settings;
  const listener = await listen((...exchange) => registration.handle(...exchange), {
    host,
    port,
    portSetting: "PORT",
  });
  log.info(`No credentials are set. Open ${listener.url} to register the App`);
  return listener;
}

class Registration {
  readonly #envFile = resolve(".env");
  #webhookUrl: string | undefined;

  constructor(
    private readonly settings: RegistrationSettings,
    private readonly log: Logger,
  ) {}

  async handle(request: IncomingMessage, response: ServerResponse): Promise<boolean> {
    const url = new URL(request.url ?? "/", originOf(request));
    switch (`${request.method} ${url.pathname}`) {
      case "GET /ping":
        return answer(response, 200, "text/plain", "PONG");
      case "GET /":
      case "GET /probot":
      case "GET /probot/import":
        return answer(response, 200, HTML, this.#pageFor(url));
      case "GET /probot/setup":
        return this.#finish(url.searchParams.get("code"), response);
      case "POST /probot/import":
        return this.#import(await json(request).catch(ignore), response);
      default:
        return false;
    }
  }

  #pageFor({ origin, searchParams }: URL): string {
    const { baseUrl, organisation, publicUrl, webhookPath } = this.settings;
    const given = searchParams.get("webhook_url");
    const webhookUrl = webhookUrlAt(given ?? publicUrl ?? origin, webhookPath);
    if (!webhookUrl) {
      return askForUrlPage(given === null ? undefined : `GitHub cannot send webhooks to ${given}.`);
    }
    this.#webhookUrl = webhookUrl;
    const manifest = {
      ...(parse(readManifest()) as object),
      hook_attributes: { url: webhookUrl },
      redirect_url: `${origin}/probot/setup`,
    };
    const account = organisation ? `/organizations/${encodeURIComponent(organisation)}` : "";
    return registerPage(`${siteOf(baseUrl)}${account}/settings/apps/new`, manifest, webhookUrl);
  }

  /** GitHub sends the browser back with a code that can be exchanged for the credentials once. */
  async #finish(code: string | null, response: ServerResponse): Promise<true> {
    if (!code) {
      return answer(response, 400, "text/plain", "GitHub sent no code. Start again at /.\n");
    }
    const log = { debug: ignore, info: ignore, warn: ignore, error: ignore };
    const api = new GitHubApi({ octokit: new Octokit({ baseUrl: this.settings.baseUrl, log }) });
    const app = await api.write("POST", "/app-manifests/{code}/conversions", { code }, createdAppSchema);
    this.#save(app.id, app);
    response.writeHead(302, { location: `${app.html_url}/installations/new` }).end();
    return true;
  }

  #import(body: unknown, response: ServerResponse): true {
    const { data } = importSchema.safeParse(body);
    if (!data) {
      return answer(response, 400, "text/plain", "Send JSON with appId, pem and webhook_secret.\n");
    }
    this.#save(data.appId, data);
    return answer(response, 200, "text/plain", "Saved.\n");
  }

  #save(appId: number | string, { pem, webhook_secret }: { pem: string; webhook_secret: string }): void {
    const isRelayed = this.#webhookUrl?.startsWith("https://smee.io/");
    saveToEnvFile(this.#envFile, {
      APP_ID: String(appId),
      PRIVATE_KEY: pem,
      WEBHOOK_SECRET: webhook_secret,
      WEBHOOK_PROXY_URL: isRelayed ? this.#webhookUrl : undefined,
    });
    this.log.info(`The credentials are in ${this.#envFile}. Start again to run the App`);
  }
}

/** One in the working folder goes before the package's. */
function readManifest(): string {
  return existsSync("app.yml") ? readFileSync("app.yml", "utf8") : readPackageFile("app.yml");
}

/** The address at which the browser opened the page. */
function originOf({ headers }: IncomingMessage): string {
  const [protocol] = String(headers["x-forwarded-proto"] ?? "http").split(",");
  const [host] = String(headers["x-forwarded-host"] ?? headers.host).split(",");
  return `${protocol}://${host}`;
}
