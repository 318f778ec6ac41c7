import type { Caller, Permission } from "./credentials.js";
import type { StandIn } from "./index.js";
import type { Repository } from "./repository.js";

export interface Call {
  github: StandIn;
  caller: Caller;
  url: URL;
  params: Record<string, string>;
  body: unknown;
}

export interface Reply {
  status?: number;
  headers?: Record<string, string>;
  body?: unknown;
}

/** `route` is a method and a path, where `:name` is one segment and `*name` is the rest. */
export interface Route {
  route: string;
  answer(call: Call): Reply;
}

export class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
    readonly errors?: unknown[],
  ) {
    super(message);
  }
}

export function found<T>(value: T | undefined): T {
  if (value === undefined) {
    throw new Refusal(404, "Not Found");
  }
  return value;
}

export function unprocessable(reason: string): never {
  throw new Refusal(422, "Unprocessable Entity", [reason]);
}

/** A route under `/repos/:owner/:repo`, for callers who can see the repository and hold the permission. */
export function repositoryRoute(
  route: string,
  permission: Permission,
  answer: (repository: Repository, call: Call) => Reply,
): Route {
  const [method, path = ""] = route.split(" ");
  return {
    route: `${method} /repos/:owner/:repo${path}`,
    answer(call) {
      const repository = found(
        call.github.visibleRepository(call.caller, `${call.params.owner}/${call.params.repo}`),
      );
      call.caller.require(permission, method === "GET" ? "read" : "write");
      return answer(repository, call);
    },
  };
}

export function pageSize(url: URL): number {
  return Math.min(Number(url.searchParams.get("per_page") ?? 30), 100);
}

export function linkToNext(url: URL, parameter: string, value: string): Record<string, string> {
  const next = new URL(url);
  next.searchParams.set(parameter, value);
  return { link: `<${next.href}>; rel="next"` };
}

/** With `field`, the page is wrapped in an object beside `total_count`. */
export function paged(url: URL, items: unknown[], field?: string): Reply {
  const size = pageSize(url);
  const page = Number(url.searchParams.get("page") ?? 1);
  const slice = items.slice((page - 1) * size, page * size);
  return {
    headers: page * size < items.length ? linkToNext(url, "page", String(page + 1)) : {},
    body: field ? { total_count: items.length, [field]: slice } : slice,
  };
}

/** GitHub's times are whole seconds. */
export function timestamp(time = Date.now()): string {
  return new Date(time).toISOString().replace(/\.\d+/, "");
}
