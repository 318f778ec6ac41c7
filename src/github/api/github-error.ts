import { quote } from "../text/markdown.js";

const DEFAULT_LIMIT_WAIT_MS = 60_000;
const SHORTEST_WAIT_MS = 1000;
/** The last two pass with a smaller query. */
const PASSING_QUERY_FAULTS = [
  "INTERNAL",
  "SERVICE_UNAVAILABLE",
  "RESOURCE_LIMITS_EXCEEDED",
  "MAX_NODE_LIMIT_EXCEEDED",
];

/** A failed request. The message is written like `Finding.message`, and is fit to show to users. */
export class GitHubError extends Error {
  override name = "GitHubError";

  constructor(
    /** `fault` may pass by itself, and a write may have happened despite it. `refusal` will be the same next time. */
    readonly kind: "fault" | "rate-limit" | "refusal",
    message: string,
    readonly status?: number,
    readonly waitMs?: number,
  ) {
    super(message);
  }
}

export function isGitHubError(
  error: unknown,
  kind: GitHubError["kind"],
  ...statuses: number[]
): error is GitHubError {
  if (!(error instanceof GitHubError) || error.kind !== kind) {
    return false;
  }
  return statuses.length === 0 || statuses.includes(error.status ?? 0);
}

/** Gives `undefined` if GitHub refuses, with one of `statuses` where any are named. */
export async function unlessRefused<T>(request: Promise<T>, ...statuses: number[]): Promise<T | undefined> {
  try {
    return await request;
  } catch (error) {
    if (isGitHubError(error, "refusal", ...statuses)) {
      return undefined;
    }
    throw error;
  }
}

type Headers = Record<string, string | undefined>;

/** What Octokit throws: the first two fields are of REST, the others of GraphQL. */
interface OctokitError {
  status?: number;
  response?: { headers?: Headers };
  headers?: Headers;
  errors?: { type?: string }[];
  data?: { repository?: unknown } | null;
  message: string;
}

export function classify(thrown: unknown, request: string): GitHubError {
  const error = thrown as OctokitError;
  const { status, errors } = error;
  const said = quote(String(error.message).replace(/ - https:\S+$/, ""));
  if (!error.response) {
    return new GitHubError("fault", `${quote(request)} did not reach GitHub or got no answer: ${said}`);
  }

  const headers = error.headers ?? error.response.headers ?? {};
  if (isRateLimit(error, headers)) {
    const waitMs = Math.max(waitAskedFor(headers) ?? DEFAULT_LIMIT_WAIT_MS, SHORTEST_WAIT_MS);
    const message = `GitHub's rate limit is reached for the next ${Math.ceil(waitMs / 1000)} seconds`;
    return new GitHubError("rate-limit", message, status, waitMs);
  }
  const mayPass = errors ? isPassingQueryFault(error) : (status ?? 500) >= 500 || status === 408;
  const message = `GitHub answered ${status ?? "with an error"} to ${quote(request)}: ${said}`;
  return new GitHubError(mayPass ? "fault" : "refusal", message, status, retryAfterMs(headers));
}

/** GraphQL answers 200 when it breaks down. A query that was too heavy can have part of its data; a refused one has none. */
function isPassingQueryFault({ errors = [], data, message }: OctokitError): boolean {
  return (
    Boolean(data?.repository) ||
    errors.some(({ type = "" }) => PASSING_QUERY_FAULTS.includes(type)) ||
    /something went wrong|timeout|timed out/i.test(message)
  );
}

function isRateLimit({ status, errors, message }: OctokitError, headers: Headers): boolean {
  // A quota of nothing, as GraphQL has without a token, never comes back.
  if (headers["x-ratelimit-limit"] === "0") {
    return false;
  }
  if (errors) {
    return errors.some(({ type }) => type?.startsWith("RATE_LIMIT")) || /rate limit/i.test(message);
  }
  if (status === 422) {
    return /submitted too quickly/i.test(message);
  }
  const saysSo =
    "retry-after" in headers || headers["x-ratelimit-remaining"] === "0" || /rate limit|abuse/i.test(message);
  return status === 429 || (status === 403 && saysSo);
}

function waitAskedFor(headers: Headers): number | undefined {
  const reset = Number(headers["x-ratelimit-reset"]) * 1000;
  const untilReset = headers["x-ratelimit-remaining"] === "0" && reset ? reset - Date.now() : undefined;
  return retryAfterMs(headers) ?? untilReset;
}

function retryAfterMs(headers: Headers): number | undefined {
  const seconds = Number(headers["retry-after"]);
  return Number.isFinite(seconds) ? seconds * 1000 : undefined;
}
