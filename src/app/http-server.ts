// Puts the review service behind Probot's server, with limits on webhook bodies and the status routes.
import { Probot, ProbotOctokit, Server, type Logger } from "probot";
import { withoutThrottleOrRetry } from "./clients.js";
import { appLimits, type AppLimits } from "./limits.js";
import { listen, type Listener } from "./listen.js";
import { createLog, messageOf } from "./log.js";
import { startRelay } from "./relay.js";
import { attachReviewService, type ReviewService, type ServiceOptions } from "./review-service.js";
import { type Handler, healthRoute, metricsRoute, pathOf } from "./routes.js";
import type { Settings } from "./settings.js";
import { WebhookBodyReader } from "./webhook-body.js";

export interface ServerOptions extends Settings, Pick<ServiceOptions, "analyser" | "warmUp"> {
  /** Default: silent. */
  log?: Logger;
  /** Whether to look for missed work. Default: yes. */
  recovery?: boolean;
  limits?: Partial<AppLimits>;
}

export interface RunningServer {
  url: string;
  webhookUrl: string;
  metricsUrl: string;
  /** Resolves when no job is waiting or running and no sweep is under way. */
  idle(): Promise<void>;
  /** Drains the queue, then stops. */
  close(): Promise<void>;
}

/** Starts the App in this process. It reads no environment variable and installs no signal handler. */
export async function startServer(options: ServerOptions): Promise<RunningServer> {
  const { appId, privateKey, webhookSecret, baseUrl, webhookPath } = options;
  const log = options.log ?? (await createLog({ level: "silent" }));
  const limits = { ...appLimits, ...options.limits };
  const server = new Server({
    log,
    host: options.host,
    // Probot takes the number 0 for "unset"; Node takes the string for a port.
    port: options.port === 0 ? ("0" as unknown as number) : options.port,
    webhookPath,
    enableStaticFiles: false,
    Probot: probotWithBodyLimits(limits).defaults({
      appId,
      privateKey,
      secret: webhookSecret,
      baseUrl,
      Octokit: ProbotOctokit.defaults((defaults: object) => ({ ...defaults, ...withoutThrottleOrRetry })),
    }),
  });
  const service = await new Promise<ReviewService>((resolve, reject) => {
    const { redisUrl, analyser, warmUp } = options;
    server
      .load(async (probot) =>
        resolve(
          await attachReviewService(probot, { limits, redisUrl, analyser, warmUp, checkCredentials: true }),
        ),
      )
      .catch(reject);
  });
  const metrics = metricsRoute(service, options.metricsToken);
  server.addHandler(healthRoute(service));

  let metricsServer: Listener | undefined;
  const abandon = async (error: unknown): Promise<never> => {
    await Promise.all([service.close(), metricsServer?.close()]);
    throw error;
  };
  if (options.metricsPort === undefined) {
    server.addHandler(metrics);
  } else {
    const address = { host: options.host, port: options.metricsPort, portSetting: "METRICS_PORT" };
    metricsServer = await listen(metrics, address).catch(abandon);
    log.info(`Metrics are at ${metricsServer.url}/metrics`);
  }
  const http = await server
    .start()
    .catch((cause: unknown) =>
      abandon(new Error(`Cannot listen: check HOST and PORT. ${messageOf(cause)}`, { cause })),
    );
  const url = `http://${server.host}:${server.port}`;
  const { webhookProxyUrl } = options;
  const relay = webhookProxyUrl ? await startRelay(webhookProxyUrl, url + webhookPath, log) : undefined;
  // Only now, as redeliveries need someone to answer them.
  if (options.recovery !== false) {
    service.startRecovery();
  }

  return {
    url,
    webhookUrl: url + webhookPath,
    metricsUrl: `${metricsServer?.url ?? url}/metrics`,
    idle: () => service.idle(),
    async close() {
      await relay?.stop();
      await service.close();
      const stopped = server.stop();
      http.closeAllConnections();
      await Promise.all([stopped, metricsServer?.close()]);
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
        // An App that was registered with Probot's page has the root as its webhook URL.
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
