import type { Reply } from "./http.js";

export interface LoggedRequest {
  method: string;
  /** Decoded, without `/api/v3` and the query. GraphQL is `/graphql`. */
  path: string;
  query: string;
  login: string;
  installationId?: number;
  body: unknown;
  receivedAt: number;
  /** Set once it is answered. */
  status?: number;
}

export interface Fault {
  /** A pattern is tried on text such as `POST /repos/acme/shop/check-runs`. */
  on: RegExp | ((request: LoggedRequest) => boolean);
  /** How many requests it hits. Default: 1. */
  times?: number;
  /** Awaited first: the place to hold a request, or to change the repository under a review. */
  before?: () => unknown;
  /** Sent in place of the answer. `reset` drops the connection, `hang` stays silent, `cut` breaks off the body. */
  reply?: Reply | "reset" | "hang" | "cut";
  /** The request takes effect although the reply is lost. Always so with `cut`. */
  applied?: boolean;
}

export class Faults {
  /** When a fault last hit a request. */
  lastHitAt = 0;
  #armed: { fault: Fault; left: number }[] = [];

  add(fault: Fault): void {
    this.#armed.push({ fault, left: fault.times ?? 1 });
  }

  /** Holds the next matching request until it is released. */
  hold(on: Fault["on"]): { reached: Promise<void>; release: () => void } {
    let release = (): void => {};
    const released = new Promise<void>((resolve) => (release = resolve));
    const reached = new Promise<void>((resolve) => {
      const before = (): Promise<void> => {
        resolve();
        return released;
      };
      this.add({ on, before });
    });
    return { reached, release };
  }

  clear(): void {
    this.#armed = [];
  }

  take(request: LoggedRequest): Fault | undefined {
    const match = this.#armed.find(
      ({ fault: { on }, left }) =>
        left > 0 && (typeof on === "function" ? on(request) : on.test(`${request.method} ${request.path}`)),
    );
    if (match) {
      match.left--;
      this.lastHitAt = Date.now();
    }
    return match?.fault;
  }
}

export function serverError(status = 502): Reply {
  return { status, body: { message: "Server Error" } };
}

export function secondaryRateLimit(seconds: number, status = 403): Reply {
  return {
    status,
    headers: { "retry-after": String(seconds) },
    body: { message: "You have exceeded a secondary rate limit." },
  };
}

export function primaryRateLimit(seconds: number): Reply {
  const reset = Math.ceil(Date.now() / 1000) + seconds;
  return {
    status: 403,
    headers: {
      "x-ratelimit-limit": "5000",
      "x-ratelimit-remaining": "0",
      "x-ratelimit-reset": String(reset),
    },
    body: { message: "API rate limit exceeded." },
  };
}

/** How GraphQL fails for a moment: with a 200. */
export function queryBreakdown(): Reply {
  const message =
    "Something went wrong while executing your query. Please include `0000:0000` when reporting this issue.";
  return { body: { data: null, errors: [{ message }] } };
}
