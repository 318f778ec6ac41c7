// How a command runs its analyses. A small review stays on the calling thread, where it ends before another has started.
// A large one is shared out between the cores.

import pLimit from "p-limit";
import type { Analyser } from "./task.js";
import { tuneForShortRun } from "./v8-tuning.js";
import { analyseInline, createWorkerPool, poolSizeHere } from "./worker-pool.js";

/** Below this much source, starting threads costs more than they save. */
const INLINE_BELOW_BYTES = 1_500_000;

/** With so few, the calling thread takes a share, as it has the engine loaded. With more, it would keep them waiting. */
const FEW_THREADS = 2;

/** So many files are nearly always worth several threads. */
const MANY_FILES = 200;

interface LocalAnalyser {
  analyser: Analyser;
  /** To call before the files are read. `allNewFiles` is how many there are, if all code is new. */
  prepare(allNewFiles: number): Promise<void>;
  close(): Promise<void>;
}

export function createLocalAnalyser(): LocalAnalyser {
  const threads = poolSizeHere().workers;
  const takesShare = threads <= FEW_THREADS;
  const [workers, tasksPerWorker] = takesShare ? [threads - 1, 2] : [threads, 1];
  const pool = workers ? createWorkerPool({ runtime: "thread", workers, tasksPerWorker }) : undefined;
  const limit = pLimit(Number(takesShare) + workers * tasksPerWorker);
  let isFreeHere = takesShare;

  const shareOut: Analyser = async (task, context) => {
    if (pool && !isFreeHere) {
      return pool.analyser(task, context);
    }
    isFreeHere = false;
    try {
      // It measures memory as it loads, which a small review has no need of.
      const { freeSyntaxTreesIfGrown } = await import("./tree-memory.js");
      tuneForShortRun("all");
      const result = await analyseInline(task, context);
      await freeSyntaxTreesIfGrown();
      return result;
    } finally {
      isFreeHere = true;
    }
  };

  return {
    analyser(task, context) {
      if (context.reviewBytes >= INLINE_BELOW_BYTES) {
        return limit(shareOut, { ...task, cache: { ...task.cache, keepsForOtherTasks: true } }, context);
      }
      tuneForShortRun("one");
      return analyseInline(task, context);
    },
    prepare: async (allNewFiles) => (allNewFiles >= MANY_FILES ? pool?.startEarly() : tuneForShortRun("one")),
    async close() {
      // After a failure, tasks may still be waiting.
      limit.clearQueue();
      await pool?.close();
    },
  };
}
