import { Probot, ProbotOctokit, Server, type Logger } from "probot";
import { withoutThrottleOrRetry } from "./clients.js";
import { appLimits, type AppLimits } from "./limits.js";
import { createLog, messageOf } from "./log.js";
import { type Handler, pathOf, statusRoutes } from "./routes.js";
import { createService, type Service, type ServiceOptions } from "./service.js";
import type { Settings } from "./settings.js";
import { WebhookBodyReader } from "./webhook-body.js";

export interface StartOptions extends Settings, Pick<ServiceOptions, "analyser" | "warmUp"> {
  /** Default: silent. */
  log?: Logger;
  /** Whether to look for missed work. Default: yes. */
  recovery?: boolean;
  limits?: Partial<AppLimits>;
}

export interface RunningApp {
  url: string;
  webhookUrl: string;
  /** Resolves when no job is waiting or running and no sweep is under way. */
  idle(): Promise<void>;
  /** Drains the queue, then stops. */
  close(): Promise<void>;
}

/** Starts the App in this process. It reads no environment variable and installs no signal handler. */
export async function startApp(options: StartOptions): Promise<RunningApp> {
  const { appId, privateKey, webhookSecret, baseUrl, webhookPath = "/api/github/webhooks" } = options;
  const log = options.log ?? (await createLog({ level: "silent" }));
  const limits = { ...appLimits, ...options.limits };
  const server = new Server({
    log,
    host: options.host,
    // Probot takes the number 0 for "unset"; Node takes the string for a port.
    port: options.port === 0 ? ("0" as unknown as number) : options.port,
    webhookPath,
    webhookProxy: options.webhookProxyUrl,
    enableStaticFiles: false,
    Probot: probotWithBodyLimits(limits).defaults({
      appId,
      privateKey,
      secret: webhookSecret,
      baseUrl,
      Octokit: ProbotOctokit.defaults((defaults: object) => ({ ...defaults, ...withoutThrottleOrRetry })),
    }),
  });
  const service = await new Promise<Service>((resolve, reject) => {
    const { redisUrl, analyser, warmUp } = options;
    server
      .load(async (probot) =>
        resolve(await createService(probot, { limits, redisUrl, analyser, warmUp, checkCredentials: true })),
      )
      .catch(reject);
  });
  server.addHandler(statusRoutes(service));

  const http = await server.start().catch(async (cause: unknown) => {
    await service.close();
    throw new Error(`Cannot listen: check HOST and PORT. ${messageOf(cause)}`, { cause });
  });
  // Only now, as redeliveries need someone to answer them.
  if (options.recovery !== false) {
    service.startRecovery();
  }

  const url = `http://${server.host}:${server.port}`;
  return {
    url,
    webhookUrl: url + webhookPath,
    idle: () => service.idle(),
    async close() {
      await service.close();
      const stopped = server.stop();
      http.closeAllConnections();
      await stopped;
    },
  };
}

/** Probot's server puts its webhook middleware before every other handler, so the limits go inside it. */
function probotWithBodyLimits(limits: AppLimits): typeof Probot {
  return class extends Probot {
    override async getNodeMiddleware(): Promise<Handler> {
      const middleware = await super.getNodeMiddleware();
      const bodies = new WebhookBodyReader(limits);
      return async (request, response) => {
        // Without a proxy, the registration page gives GitHub the root as the webhook URL.
        if (pathOf(request) === "/" && request.headers["x-github-event"]) {
          request.url = this.webhookPath;
        }
        if (trimSlashes(pathOf(request)) !== trimSlashes(this.webhookPath)) {
          return false;
        }
        const body = await bodies.read(request, response);
        if (body === undefined) {
          return true;
        }
        return Boolean(await middleware(Object.assign(request, { body }), response));
      };
    }
  };
}

function trimSlashes(path: string): string {
  return path.replace(/^\/+|(?<!\/)\/+$/g, "");
}
