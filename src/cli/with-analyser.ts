import type { Analyser } from "../review/task.js";

/** Below this much source, starting threads costs more than they save. */
const INLINE_BELOW_BYTES = 1_500_000;

export async function withAnalyser<Result>(work: (analyser: Analyser) => Promise<Result>): Promise<Result> {
  const { createWorkerPool } = await import("../review/worker-pool.js");
  const pool = createWorkerPool({ runtime: "thread", inlineBelowBytes: INLINE_BELOW_BYTES });
  try {
    return await work(pool.analyser);
  } finally {
    await pool.close();
  }
}
