// The package's default export, for those who run Probot themselves.
import { createHmac } from "node:crypto";
import type { ApplicationFunctionOptions, Probot } from "probot";
import { appLimits } from "./limits.js";
import { attachReviewService } from "./review-service.js";
import { type Handler, healthRoute, metricsRoute } from "./routes.js";
import { NO_REAL_SECRET, PUBLIC_SECRET, readMetricsToken } from "./settings.js";

/** The App as a Probot app function, for Probot's `run`, `createNodeMiddleware` and `probot.load`. */
export async function implReview(
  probot: Probot,
  options?: Partial<ApplicationFunctionOptions>,
): Promise<void> {
  let routes: Handler | undefined = undefined;
  const served = tryAddHandler(
    options,
    async (request, response) => (await routes?.(request, response)) ?? false,
  );
  if (served && (await acceptsPublicSecret(probot))) {
    throw new Error(NO_REAL_SECRET);
  }
  const service = await attachReviewService(probot, {
    limits: appLimits,
    redisUrl: process.env.REDIS_URL || undefined,
    checkCredentials: served,
  });
  const health = healthRoute(service);
  const metrics = metricsRoute(service, readMetricsToken(process.env));
  routes = async (...exchange) => (await health(...exchange)) || metrics(...exchange);
  // With no server there is nobody to redeliver to.
  if (served) {
    service.startRecovery();
  }
}

/** A Probot that is fed by `receive`, with no server, throws when it is given a handler. */
function tryAddHandler(options: Partial<ApplicationFunctionOptions> | undefined, handler: Handler): boolean {
  try {
    options?.addHandler?.(handler);
    return options?.addHandler !== undefined;
  } catch {
    return false;
  }
}

/** Probot does not tell its secret, but it will check a signature. */
function acceptsPublicSecret(probot: Probot): Promise<boolean> {
  const signature = createHmac("sha256", PUBLIC_SECRET).update("{}").digest("hex");
  return probot.webhooks.verify("{}", `sha256=${signature}`);
}
