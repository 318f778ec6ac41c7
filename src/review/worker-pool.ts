import { availableParallelism } from "node:os";
import type { Piscina } from "piscina";
import { packageFile } from "../package.js";
import type { Analyser, Job, JobResult } from "./job.js";
import { limits, ReviewError } from "./limits.js";

export const analyseInline: Analyser = async (job) => (await import("./analysis/analyse.js")).analyse(job);

export interface WorkerPoolOptions {
  threads?: number;
  /** A review with less source than this runs on the calling thread, where it ends before a worker has started. */
  inlineBelowBytes?: number;
  packageMilliseconds?: number;
}

const MOST_THREADS = 8;

/** Threads start on demand. One that is stuck or crashes is replaced, and costs only its own job. */
export function createWorkerPool(options: WorkerPoolOptions = {}): {
  analyser: Analyser;
  close(): Promise<void>;
} {
  const { threads = Math.min(availableParallelism(), MOST_THREADS), inlineBelowBytes = 0 } = options;
  const { packageMilliseconds = limits.packageMilliseconds } = options;
  // In a small container, a thread must reach its own limit before the kernel kills the whole process.
  const share = (process.constrainedMemory() || Infinity) / (threads + 1);
  const heapMebibytes = Math.floor(Math.min(limits.workerHeapBytes, share) / 2 ** 20);
  let pool: Promise<Piscina<Job, JobResult>> | undefined;
  const waiting: (() => void)[] = [];
  let running = 0;

  const start = async (): Promise<Piscina<Job, JobResult>> => {
    const { Piscina } = await import("piscina");
    const started = new Piscina<Job, JobResult>({
      filename: packageFile("dist/review/worker.js").href,
      minThreads: 0,
      maxThreads: threads,
      // The facts cache lives in the threads, so they stay for the next push.
      idleTimeout: 60 * 60_000,
      // Waiting in Atomics.wait would stop the event loop, and with it the freeing of syntax trees.
      atomics: "disabled",
      recordTiming: false,
      resourceLimits: { maxOldGenerationSizeMb: heapMebibytes },
    });
    // A crash also rejects the job that caused it, which is where it is reported.
    return started.on("error", () => undefined);
  };

  const run = async (job: Job): Promise<JobResult> => {
    const workers = await (pool ??= start());
    const deadline = AbortSignal.timeout(packageMilliseconds);
    try {
      return await workers.run(job, { signal: deadline });
    } catch (error) {
      if (deadline.aborted)
        throw new ReviewError(
          `analysing one package took longer than the limit of ${packageMilliseconds / 1000} s`,
        );
      if ((error as NodeJS.ErrnoException).code !== "ERR_WORKER_OUT_OF_MEMORY") throw error;
      throw new ReviewError(
        `analysing one package needed more than the limit of ${heapMebibytes} MiB of memory`,
      );
    }
  };

  return {
    async analyser(job, context) {
      if (context.reviewBytes < inlineBelowBytes) return analyseInline(job, context);
      // Jobs wait here rather than in the pool, so that waiting does not count against their time.
      if (running < threads) running++;
      else await new Promise<void>((resume) => waiting.push(resume));
      try {
        context.signal?.throwIfAborted();
        return await run(job);
      } finally {
        const next = waiting.shift();
        if (next) next();
        else running--;
      }
    },
    close: async () => (await pool)?.destroy(),
  };
}
