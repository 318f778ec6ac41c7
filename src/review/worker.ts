// The entry point of a worker of worker-pool.ts. It runs one analysis at a time, and stays for the next, so that
// its cache of facts is kept.
import { isMainThread } from "node:worker_threads";
import pLimit from "p-limit";
import { analyse } from "./analysis/analyse.js";
import { withinTimeLimit } from "./limits.js";
import { ReviewError, TimeLimitError } from "./review-error.js";
import type { AnalysisTask, WorkerAnswer } from "./task.js";
import { freeSyntaxTreesIfGrown } from "./tree-memory.js";
import { tuneForShortRun } from "./v8-tuning.js";

if (!isMainThread) {
  tuneForShortRun("all");
}

const oneAtATime = pLimit(1);

// Ctrl-C and service managers signal the whole process group. The main process then finishes its reviews first.
for (const signal of ["SIGINT", "SIGTERM", "SIGBREAK"]) {
  process.on(signal, () => {
    if (!oneAtATime.activeCount) {
      process.exit();
    }
  });
}

export default function run(task: AnalysisTask): Promise<WorkerAnswer> {
  return oneAtATime(async () => {
    const answer = await withinTimeLimit(task, () => analyse(task)).catch(asRefusal);
    await freeSyntaxTreesIfGrown();
    return answer;
  });
}

function asRefusal(error: unknown): WorkerAnswer {
  if (error instanceof ReviewError) {
    return { kind: "refused", message: error.message, isTimeLimit: error instanceof TimeLimitError };
  }
  throw error;
}
