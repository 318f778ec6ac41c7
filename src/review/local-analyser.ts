// How a command runs its analyses. A small review stays on the calling thread, where it ends before another has started.
// A large one is shared out, and the calling thread, which has the engine loaded already, takes its part.

import pLimit from "p-limit";
import { tuneForShortRun } from "./v8-tuning.js";
import type { Analyser } from "./task.js";
import { freeSyntaxTreesIfGrown } from "./tree-memory.js";
import { analyseInline, createWorkerPool, poolSizeHere } from "./worker-pool.js";

/** Below this much source, starting threads costs more than they save. */
const INLINE_BELOW_BYTES = 1_500_000;

const TASKS_PER_WORKER = 2;

export function createLocalAnalyser(): ReturnType<typeof createWorkerPool> {
  const workers = poolSizeHere().workers - 1;
  const pool = workers
    ? createWorkerPool({ runtime: "thread", workers, tasksPerWorker: TASKS_PER_WORKER })
    : undefined;
  const limit = pLimit(1 + workers * TASKS_PER_WORKER);
  let isBusyHere = false;

  const shareOut: Analyser = async (task, context) => {
    if (pool && isBusyHere) {
      return pool.analyser(task, context);
    }
    isBusyHere = true;
    try {
      tuneForShortRun("all");
      const result = await analyseInline(task, context);
      await freeSyntaxTreesIfGrown();
      return result;
    } finally {
      isBusyHere = false;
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
    startEarly: async () => pool?.startEarly(),
    close: async () => pool?.close(),
  };
}
