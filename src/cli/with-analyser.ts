import type { Analyser } from "../review/task.js";

/** Below this much source, starting threads costs more than they save. */
const INLINE_BELOW_BYTES = 1_500_000;

/** So many files are nearly always more than that. */
const MANY_FILES = 200;

/** `allNewFiles` is how many files there are, if all code is new. */
export async function withAnalyser<Result>(
  work: (analyser: Analyser) => Promise<Result>,
  allNewFiles = 0,
): Promise<Result> {
  const { createWorkerPool } = await import("../review/worker-pool.js");
  const pool = createWorkerPool({ runtime: "thread", inlineBelowBytes: INLINE_BELOW_BYTES });
  try {
    if (allNewFiles >= MANY_FILES) {
      await pool.startEarly();
    }
    return await work(pool.analyser);
  } finally {
    await pool.close();
  }
}
