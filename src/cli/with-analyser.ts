import type { Analyser } from "../review/task.js";

/** So many files are nearly always worth several threads. */
const MANY_FILES = 200;

/** `allNewFiles` is how many files there are, if all code is new. */
export async function withAnalyser<Result>(
  work: (analyser: Analyser) => Promise<Result>,
  allNewFiles = 0,
): Promise<Result> {
  const { createLocalAnalyser } = await import("../review/local-analyser.js");
  const pool = createLocalAnalyser();
  try {
    if (allNewFiles >= MANY_FILES) {
      await pool.startEarly();
    }
    return await work(pool.analyser);
  } finally {
    await pool.close();
  }
}
