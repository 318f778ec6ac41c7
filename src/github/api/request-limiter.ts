import pLimit from "p-limit";

/** Far below the 100 that GitHub allows, since an installation's reviews run side by side. */
const REQUESTS_AT_ONCE = 8;

export type RequestLimiter = <T>(request: () => Promise<T>) => Promise<T>;

/** For the requests of one task. After a failure, such as a rate limit, those that still wait are not sent. */
export function createRequestLimiter(): RequestLimiter {
  const limit = pLimit(REQUESTS_AT_ONCE);
  const failure = new AbortController();
  return (request) =>
    limit(async () => {
      failure.signal.throwIfAborted();
      try {
        return await request();
      } catch (error) {
        failure.abort(error);
        throw error;
      }
    });
}
