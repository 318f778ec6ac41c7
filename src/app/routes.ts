import { createHash, timingSafeEqual } from "node:crypto";
import type { IncomingMessage, ServerResponse } from "node:http";
import type { ReviewService } from "./review-service.js";

/** Probot's handlers say whether they have answered. */
export type Handler = (request: IncomingMessage, response: ServerResponse) => Promise<boolean>;

export function pathOf({ url = "" }: IncomingMessage): string {
  return url.replace(/\?.*/s, "");
}

export function healthRoute(service: Pick<ReviewService, "problem">): Handler {
  return (request, response) => {
    if (!asksFor("/healthz", request)) {
      return Promise.resolve(false);
    }
    const problem = service.problem();
    const health = problem ? { status: "unavailable", problem } : { status: "ok" };
    return Promise.resolve(answer(response, problem ? 503 : 200, "application/json", JSON.stringify(health)));
  };
}

/** Open to anyone who can reach it, unless there is a `token`. */
export function metricsRoute(
  { metrics: { registry } }: Pick<ReviewService, "metrics">,
  token?: string,
): Handler {
  return async (request, response) => {
    if (!asksFor("/metrics", request)) {
      return false;
    }
    if (token && !bears(request, token)) {
      response.setHeader("www-authenticate", "Bearer");
      return answer(response, 401, "text/plain", "Send METRICS_TOKEN as a bearer token.\n");
    }
    return answer(response, 200, registry.contentType, await registry.metrics());
  };
}

export function answer(response: ServerResponse, status: number, type: string, body: string): true {
  response.writeHead(status, { "content-type": type, "cache-control": "no-store" }).end(body);
  return true;
}

function asksFor(path: string, request: IncomingMessage): boolean {
  return (request.method === "GET" || request.method === "HEAD") && pathOf(request) === path;
}

function bears({ headers }: IncomingMessage, token: string): boolean {
  const [, sent = ""] = /^bearer +(.*)/i.exec(headers.authorization ?? "") ?? [];
  const digest = (text: string): Buffer => createHash("sha256").update(text).digest();
  return timingSafeEqual(digest(sent), digest(token));
}
