// Answers one request, whether it came over HTTP or through `StandIn.fetch`.
import { setTimeout } from "node:timers/promises";
import { ZodError } from "zod";
import type { LoggedRequest } from "./faults.js";
import { Refusal, type Call, type Reply } from "./http.js";
import type { StandIn } from "./index.js";
import { appRoutes } from "./routes/app.js";
import { checkRoutes } from "./routes/checks.js";
import { gitRoutes } from "./routes/git.js";
import { graphqlRoute } from "./routes/graphql.js";
import { pullRoutes } from "./routes/pulls.js";

export interface RawRequest {
  method: string;
  url: URL;
  authorization?: string;
  body: string;
}

/** `cut`: the body breaks off halfway. `reset`: the connection is dropped. `hang`: nothing comes. */
export type RawResponse =
  | { kind: "whole" | "cut"; status: number; headers: Record<string, string>; body: string }
  | { kind: "reset" }
  | { kind: "hang" };

const routes = [...appRoutes, ...gitRoutes, ...pullRoutes, ...checkRoutes, graphqlRoute].map((route) => ({
  route,
  pattern: new RegExp(`^${route.route.replace(/:(\w+)/g, "(?<$1>[^/]+)").replace(/\*(\w+)/, "(?<$1>.+)")}$`),
}));

export async function respond(github: StandIn, request: RawRequest): Promise<RawResponse> {
  const { method, url } = request;
  const [, path = ""] = /^\/api(?:\/v3(?!\/graphql)|(?=\/graphql$))(\/.*)/.exec(url.pathname) ?? [];
  const logged: LoggedRequest = {
    method,
    path: decodeURIComponent(path),
    query: url.search,
    login: "",
    body: undefined,
    receivedAt: Date.now(),
  };
  github.requests.push(logged);
  let quota = {};
  const send = ({ status = 200, headers, body }: Reply, kind: "whole" | "cut" = "whole"): RawResponse => {
    logged.status = status;
    const type = body !== undefined && { "content-type": "application/json; charset=utf-8" };
    return {
      kind,
      status,
      headers: { ...type, ...quota, ...headers },
      body: body === undefined ? "" : toJson(body),
    };
  };

  try {
    logged.body = JSON.parse(request.body || "{}");
    const caller = github.tokens.identify(request.authorization);
    Object.assign(logged, { login: caller.login, installationId: caller.installationId });
    quota = path === "/graphql" ? {} : github.tokens.spendQuota(caller);
    const answer = (): Reply => {
      try {
        return dispatch(`${method} ${path}`, { github, caller, url, body: logged.body });
      } catch (error) {
        return errorReply(error);
      }
    };
    const { before, reply, applied } = github.faults.take(logged) ?? {};
    await before?.();
    if (github.latencyMs > 0) {
      await setTimeout(github.latencyMs);
    }
    if (!reply || reply === "cut") {
      return send(answer(), reply);
    }
    if (applied) {
      answer();
    }
    return reply === "reset" || reply === "hang" ? { kind: reply } : send(reply);
  } catch (error) {
    return send(errorReply(error));
  }
}

function dispatch(line: string, call: Omit<Call, "params">): Reply {
  for (const { route, pattern } of routes) {
    const match = pattern.exec(line);
    if (!match) {
      continue;
    }
    const params = Object.entries(match.groups ?? {}).map(
      ([name, value]) => [name, decodeURIComponent(value)] as const,
    );
    return route.answer({ ...call, params: Object.fromEntries(params) });
  }
  throw new Refusal(404, "Not Found");
}

function errorReply(error: unknown): Reply {
  if (error instanceof Refusal) {
    return { status: error.status, body: { message: error.message, errors: error.errors } };
  }
  if (error instanceof ZodError) {
    return { status: 422, body: { message: "Validation Failed", errors: error.issues } };
  }
  return { status: 500, body: { message: `The stand-in failed: ${String(error)}` } };
}

/** Writes a `bigint` as a bare number, as GitHub does with delivery ids. */
function toJson(body: unknown): string {
  const marked = JSON.stringify(body, (_, value: unknown) =>
    typeof value === "bigint" ? { bigint: `${value}` } : value,
  );
  return marked.replace(/\{"bigint":"(\d+)"\}/g, "$1");
}
