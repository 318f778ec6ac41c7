import { availableParallelism } from "node:os";
import { setImmediate as nextTurn } from "node:timers/promises";
import type { Tinypool } from "tinypool";
import { packageFile } from "../package.js";
import type { Analyser, Job, JobResult } from "./job.js";
import { limits, tookTooLong } from "./limits.js";
import { ReviewError } from "./review-error.js";

export const analyseInline: Analyser = async (job) => (await import("./analysis/analyse.js")).analyse(job);

export interface WorkerPoolOptions {
  workers?: number;
  /**
   * Threads start sooner and share the source. Only a process can be stopped safely: ending a thread
   * while it is inside the native parser aborts the whole program.
   */
  runtime?: "process" | "thread";
  /** A review with less source than this runs on the calling thread, where it ends before a worker has started. */
  inlineBelowBytes?: number;
  /** When a process is killed. The analysis watches the time itself, so this is for one that is stuck. */
  killAfterMilliseconds?: number;
}

const MOST_WORKERS = 8;

/** Workers start on demand. A process that is stuck or crashes is replaced, and costs only its own job. */
export function createWorkerPool(options: WorkerPoolOptions = {}): {
  analyser: Analyser;
  close(): Promise<void>;
} {
  const {
    workers = Math.min(availableParallelism(), MOST_WORKERS),
    runtime = "process",
    inlineBelowBytes = 0,
  } = options;
  const { killAfterMilliseconds = limits.packageMilliseconds } = options;
  // In a small container, a worker must reach its own limit before the kernel kills them all.
  const share = (process.constrainedMemory() || Infinity) / (workers + 1);
  const heapMebibytes = Math.floor(Math.min(limits.workerHeapBytes, share) / 2 ** 20);
  let pool: Promise<Tinypool> | undefined;
  const waiting: (() => void)[] = [];
  const running = new Set<Promise<JobResult>>();
  let taken = 0;

  const start = async (): Promise<Tinypool> => {
    const { Tinypool } = await import("tinypool");
    if (runtime === "thread") {
      await spendLessOnCompiling();
    }
    const started = new Tinypool({
      filename: packageFile("dist/review/worker.js").href,
      minThreads: 0,
      maxThreads: workers,
      // The facts cache lives in the workers, so they stay for the next push.
      idleTimeout: 60 * 60_000,
      // Waiting in Atomics.wait would stop the event loop, and with it the freeing of syntax trees.
      useAtomics: false,
      ...(runtime === "process" && {
        runtime: "child_process",
        serialization: "advanced",
        execArgv: [`--max-old-space-size=${heapMebibytes}`],
        // What parses other people's code has no need of our secrets.
        env: {},
      }),
    });
    // A crash also rejects the job that caused it, which is where it is reported.
    return started.on("error", () => undefined);
  };

  const run = async (job: Job): Promise<JobResult> => {
    const started = await (pool ??= start());
    const signal = runtime === "process" ? AbortSignal.timeout(killAfterMilliseconds) : undefined;
    try {
      return (await started.run(job, { signal })) as JobResult;
    } catch (thrown) {
      const error = thrown as Error;
      if (signal?.aborted) {
        throw tookTooLong(killAfterMilliseconds);
      }
      if (error.name === "ReviewError") {
        throw new ReviewError(error.message);
      }
      if (!error.message.includes("exited unexpectedly")) {
        throw Object.assign(new Error(error.message), { stack: error.stack });
      }
      throw new ReviewError(
        `the worker that analysed a package died; it may have passed its limit of ${heapMebibytes} MiB of memory`,
      );
    }
  };

  return {
    async analyser(job, context) {
      if (context.reviewBytes < inlineBelowBytes) {
        return analyseInline(job, context);
      }
      // Jobs wait here rather than in the pool, so that waiting does not count against their time.
      if (taken < workers) {
        taken++;
      } else {
        await new Promise<void>((resume) => waiting.push(resume));
      }
      const result = context.signal?.aborted ? Promise.reject(context.signal.reason as Error) : run(job);
      running.add(result);
      try {
        return await result;
      } finally {
        running.delete(result);
        const next = waiting.shift();
        if (next) {
          next();
        } else {
          taken--;
        }
      }
    },
    async close() {
      while (runtime === "thread" && taken > 0) {
        await Promise.allSettled([...running, nextTurn()]);
      }
      await (await pool)?.destroy();
    },
  };
}

/**
 * Each thread compiles the engine for itself. In a run of seconds with every core busy, optimising eagerly costs
 * about a third of the time and does not pay back.
 */
async function spendLessOnCompiling(): Promise<void> {
  const { setFlagsFromString } = await import("node:v8");
  setFlagsFromString("--no-turbo-inlining");
  // Later versions of V8 lack this flag.
  if (process.versions.v8.startsWith("11.")) {
    setFlagsFromString("--interrupt-budget=1500000");
  }
}
