// Runs analyses off the main thread: in processes for the App, so that a crash of the native parser costs one review,
// and in threads for the CLI, where they start sooner.
import { availableParallelism, totalmem } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import pLimit from "p-limit";
import type { Tinypool } from "tinypool";
import { packageFile } from "../package.js";
import { FairTurns } from "./fair-turns.js";
import { limits, timeLimitFor, tookTooLong, withinTimeLimit } from "./limits.js";
import { ReviewError, TimeLimitError } from "./review-error.js";
import type { Analyser, AnalysisTask, WorkerAnswer } from "./task.js";

/** Tasks that took turns on one thread would each be timed with the others' work, and hold their memory together. */
const oneAtATime = pLimit(1);

export const analyseInline: Analyser = (task, { signal, loadFile }) =>
  oneAtATime(async () => {
    signal?.throwIfAborted();
    const { analyse } = await import("./analysis/analyse.js");
    return withinTimeLimit(task, () => analyse(task, loadFile));
  });

export interface WorkerPoolOptions {
  workers?: number;
  /**
   * Threads start sooner and share the source. Only a process can be stopped safely: ending a thread
   * while it is inside the native parser aborts the whole program.
   */
  runtime?: "process" | "thread";
  /** With more than one, a worker has its next task at hand while the calling thread is busy. Only for threads. */
  tasksPerWorker?: number;
  /** When a process is killed. The analysis watches the time itself, so this is for one that is stuck. */
  killAfterMilliseconds?: number;
}

const MOST_WORKERS = 8;
/** A smaller share of memory does not fit the review of a large crate. */
const LEAST_SHARE_BYTES = 512 * 2 ** 20;

/**
 * Node counts the host's cores, also in a small container, so memory bounds the number of workers too. One share is
 * left for the main process, and each worker must reach its own limit before the kernel kills them all.
 */
export function poolSize(
  memoryBytes: number,
  cores: number,
  wantedWorkers?: number,
): { workers: number; heapMebibytes: number } {
  const affordable = Math.max(Math.floor(memoryBytes / LEAST_SHARE_BYTES) - 1, 1);
  const workers = wantedWorkers ?? Math.min(cores, MOST_WORKERS, affordable);
  const heapBytes = Math.min(limits.workerHeapBytes, memoryBytes / (workers + 1));
  return { workers, heapMebibytes: Math.floor(heapBytes / 2 ** 20) };
}

export function poolSizeHere(wantedWorkers?: number, spares = 0): ReturnType<typeof poolSize> {
  const memoryBytes = Math.min(process.constrainedMemory() || Infinity, totalmem());
  return poolSize(memoryBytes, availableParallelism() + spares, wantedWorkers);
}

/**
 * Workers start on demand. A process that is stuck or crashes is replaced, and costs at most its own task. Cache scopes,
 * which in the App are installations, take turns.
 */
export function createWorkerPool(options: WorkerPoolOptions = {}): {
  analyser: Analyser;
  /** Starts the workers now, so that they load while the files are read. */
  startEarly(): Promise<void>;
  close(): Promise<void>;
} {
  const { runtime = "process", tasksPerWorker = 1 } = options;
  // Threads serve one user. Processes serve many, and keep a spare for one who would else wait behind the others.
  const hasSpare = runtime === "process";
  const { workers, heapMebibytes } = poolSizeHere(options.workers, Number(hasSpare));
  // Tasks wait here rather than in the pool, so that waiting does not count against their time.
  const turns = new FairTurns(workers * tasksPerWorker, { keepsLastPlace: hasSpare });
  let pool: Promise<Tinypool> | undefined;

  const start = async (minThreads = 0): Promise<Tinypool> => {
    const { Tinypool } = await import("tinypool");
    const started = new Tinypool({
      filename: packageFile("dist/review/worker.js").href,
      minThreads,
      maxThreads: workers,
      concurrentTasksPerWorker: tasksPerWorker,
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
    // A worker without a task has died. If it was still starting, the pool would leave a task waiting for it.
    return started.on("error", () => started.cancelPendingTasks());
  };

  const run = async (task: AnalysisTask, deaths = 0, falseStarts = 0): Promise<WorkerAnswer> => {
    const started = await (pool ??= start());
    const { killAfterMilliseconds = timeLimitFor(task.reviewed.length, task.packageMilliseconds) } = options;
    const kill = new AbortController();
    const signal = runtime === "process" ? kill.signal : undefined;
    const timer = signal && setTimeout(() => kill.abort(), killAfterMilliseconds).unref();
    try {
      return (await started.run(task, { signal })) as WorkerAnswer;
    } catch (thrown) {
      const error = thrown as Error;
      if (signal?.aborted) {
        throw tookTooLong(task, killAfterMilliseconds);
      }
      if (error.name === "CancelError") {
        // One signal to the process group can end every worker, and each end cancels the tasks that wait.
        if (falseStarts <= workers) {
          return run(task, deaths, falseStarts + 1);
        }
        throw new ReviewError("the workers that analyse the code die as they start");
      }
      if (!error.message.includes("exited unexpectedly")) {
        throw Object.assign(new Error(error.message), { stack: error.stack });
      }
      // A signal to the process group, or the kernel's choice among all workers, is no fault of this task.
      if (deaths === 0) {
        return run(task, 1, falseStarts);
      }
      throw new ReviewError(
        `the worker that analysed a package died twice; it may have passed its limit of ${heapMebibytes} MiB of memory`,
      );
    } finally {
      // The pool throws, where nothing can catch it, if a task that it has dropped is aborted later.
      clearTimeout(timer);
    }
  };

  return {
    analyser: (task, { signal, cacheScope = "" }) =>
      turns.run(cacheScope, async () => {
        signal?.throwIfAborted();
        const answer = await run(task);
        if (answer.kind === "refused") {
          throw answer.isTimeLimit ? new TimeLimitError(answer.message) : new ReviewError(answer.message);
        }
        return answer;
      }),
    async startEarly() {
      await (pool ??= start(workers));
    },
    async close() {
      // A thread must not be ended while it is inside the parser.
      while (runtime === "thread" && !turns.isIdle) {
        await sleep(1);
      }
      await (await pool)?.destroy();
    },
  };
}
