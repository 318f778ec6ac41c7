import type { IncomingMessage, ServerResponse } from "node:http";
import type { Service } from "./service.js";

/** Probot's handlers say whether they have answered. */
export type Handler = (request: IncomingMessage, response: ServerResponse) => Promise<boolean>;

export function pathOf({ url = "" }: IncomingMessage): string {
  return url.replace(/\?.*/s, "");
}

/** `/healthz` and `/metrics`. */
export function statusRoutes(service: Pick<Service, "problem" | "metrics">): Handler {
  return async (request, response) => {
    if (request.method !== "GET" && request.method !== "HEAD") {
      return false;
    }
    const answer = (status: number, type: string, body: string): true => {
      response.writeHead(status, { "content-type": type, "cache-control": "no-store" }).end(body);
      return true;
    };
    switch (pathOf(request)) {
      case "/healthz": {
        const problem = service.problem();
        const health = problem ? { status: "unavailable", problem } : { status: "ok" };
        return answer(problem ? 503 : 200, "application/json", JSON.stringify(health));
      }
      case "/metrics": {
        const { registry } = service.metrics;
        return answer(200, registry.contentType, await registry.metrics());
      }
      default:
        return false;
    }
  };
}
