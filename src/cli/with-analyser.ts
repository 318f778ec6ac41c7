import type { Analyser } from "../review/task.js";

/** `allNewFiles` is how many files there are, if all code is new. */
export async function withAnalyser<Result>(
  work: (analyser: Analyser) => Promise<Result>,
  allNewFiles = 0,
): Promise<Result> {
  const { createLocalAnalyser } = await import("../review/local-analyser.js");
  const local = createLocalAnalyser();
  try {
    await local.prepare(allNewFiles);
    return await work(local.analyser);
  } finally {
    await local.close();
  }
}
