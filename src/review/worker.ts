// The entry point of a worker of worker-pool.ts. It runs one analysis at a time, and stays for the next, so that
// its cache of facts is kept.
import { setImmediate as nextTurn } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { isMainThread } from "node:worker_threads";
import { analyse } from "./analysis/analyse.js";
import { spendLessOnCompiling } from "./compiler-tuning.js";
import type { AnalysisTask, TaskResult } from "./task.js";

const COLLECT_AFTER_GROWTH_BYTES = 200 * 2 ** 20;

/** V8 does not see how much memory a syntax tree holds, so an idle worker would keep dead ones for ever. */
async function freeSyntaxTrees(): Promise<void> {
  setFlagsFromString("--expose-gc");
  (runInNewContext("gc") as () => void)();
  await nextTurn();
}

if (!isMainThread) {
  spendLessOnCompiling("all");
}

let isBusy = false;
/** The least memory that the process has had since the last collection. */
let leastBytes = process.memoryUsage.rss();

// Ctrl-C and service managers signal the whole process group. The main process then finishes its reviews first.
for (const signal of ["SIGINT", "SIGTERM"]) {
  process.on(signal, () => {
    if (!isBusy) {
      process.exit();
    }
  });
}

export default async function run(task: AnalysisTask): Promise<TaskResult> {
  isBusy = true;
  try {
    const result = await analyse(task);
    leastBytes = Math.min(leastBytes, process.memoryUsage.rss());
    if (process.memoryUsage.rss() - leastBytes > COLLECT_AFTER_GROWTH_BYTES) {
      await freeSyntaxTrees();
      leastBytes = process.memoryUsage.rss();
    }
    return result;
  } finally {
    isBusy = false;
  }
}
