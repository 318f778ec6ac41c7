import type { IncomingMessage, ServerResponse } from "node:http";
import { text } from "node:stream/consumers";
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

const routes = [...appRoutes, ...gitRoutes, ...pullRoutes, ...checkRoutes, graphqlRoute].map((route) => ({
  route,
  pattern: new RegExp(`^${route.route.replace(/:(\w+)/g, "(?<$1>[^/]+)").replace(/\*(\w+)/, "(?<$1>.+)")}$`),
}));

export async function serve(
  github: StandIn,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const url = new URL(request.url ?? "/", github.url);
  const [, path = ""] = /^\/api(?:\/v3(?!\/graphql)|(?=\/graphql$))(\/.*)/.exec(url.pathname) ?? [];
  const logged: LoggedRequest = {
    method: request.method ?? "GET",
    path: decodeURIComponent(path),
    query: url.search,
    login: "",
    body: undefined,
    receivedAt: Date.now(),
  };
  github.requests.push(logged);
  const send = (reply: Reply, cut = false): void => {
    const body = Buffer.from(reply.body === undefined ? "" : toJson(reply.body));
    logged.status = reply.status ?? 200;
    const headers = { "content-type": "application/json; charset=utf-8", "content-length": body.length };
    response.writeHead(logged.status, { ...(body.length > 0 && headers), ...reply.headers });
    if (cut) {
      response.write(body.subarray(0, body.length >> 1), () => response.destroy());
    } else {
      response.end(body);
    }
  };

  try {
    logged.body = JSON.parse((await text(request)) || "{}");
    const caller = github.tokens.identify(request.headers.authorization);
    Object.assign(logged, { login: caller.login, installationId: caller.installationId });
    const answer = (): Reply =>
      dispatch(`${logged.method} ${path}`, { github, caller, url, body: logged.body });
    const { before, reply, applied } = github.faults.take(logged) ?? {};
    await before?.();
    if (github.latencyMs > 0) {
      await setTimeout(github.latencyMs);
    }
    if (!reply || reply === "cut") {
      return send(answer(), reply === "cut");
    }
    if (applied) {
      answer();
    }
    if (reply === "reset") {
      response.destroy();
    } else if (reply !== "hang") {
      send(reply);
    }
  } catch (error) {
    send(errorReply(error));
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
