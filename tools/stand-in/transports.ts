// The two ways to the stand-in: real HTTP, and a `fetch` that needs no socket and so works under a fake clock.
import type { IncomingMessage, ServerResponse } from "node:http";
import { text } from "node:stream/consumers";
import type { StandIn } from "./index.js";
import { respond } from "./server.js";

export async function serveHttp(
  github: StandIn,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const { method = "GET", url = "/", headers } = request;
  const sent = await text(request).catch(() => undefined);
  if (sent === undefined) {
    return;
  }
  const answer = await respond(github, {
    method,
    url: new URL(url, github.url),
    authorization: headers.authorization,
    body: sent,
  });
  if (answer.kind === "reset") {
    response.destroy();
  } else if (answer.kind !== "hang") {
    const body = Buffer.from(answer.body);
    response.writeHead(answer.status, {
      ...answer.headers,
      ...(body.length > 0 && { "content-length": body.length }),
    });
    if (answer.kind === "cut") {
      response.write(body.subarray(0, body.length >> 1), () => response.destroy());
    } else {
      response.end(body);
    }
  }
}

/** Its responses have only what Octokit reads, as a real `Response` costs more than the rest of a request. */
export function directFetch(github: StandIn): typeof fetch {
  return async (input, { method = "GET", headers, body, signal } = {}) => {
    signal?.throwIfAborted();
    const url = new URL(input instanceof Request ? input.url : input);
    const { authorization } = headers as Record<string, string>;
    const answer = await respond(github, {
      method,
      url,
      authorization,
      body: (body as string | undefined) ?? "",
    });
    if (answer.kind === "hang") {
      await new Promise((resolve) =>
        signal?.aborted ? resolve(undefined) : signal?.addEventListener("abort", resolve),
      );
    }
    signal?.throwIfAborted();
    if (answer.kind === "hang" || answer.kind === "reset") {
      throw new TypeError("fetch failed");
    }
    const read = (): Promise<string> =>
      answer.kind === "cut" ? Promise.reject(new TypeError("terminated")) : Promise.resolve(answer.body);
    const response = {
      url: url.href,
      status: answer.status,
      headers: new Map(Object.entries(answer.headers)),
      text: read,
    };
    return response as unknown as Response;
  };
}
