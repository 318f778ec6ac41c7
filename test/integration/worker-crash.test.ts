import { readFileSync } from "node:fs";
import { createWorkerPool } from "../../src/review/worker-pool.js";
import { commentsIn, reviewCrate } from "../support/rust.js";

const SLIP = "pub struct Memo(pub String); impl Memo { pub fn size(self) -> usize { self.0.len() } }";

it("reports a worker that dies, and goes on with a new one", async () => {
  const pool = createWorkerPool({ workers: 1 });
  const children = () =>
    readFileSync(`/proc/self/task/${process.pid}/children`, "utf8")
      .split(" ")
      .filter((pid) => pid && readFileSync(`/proc/${pid}/cmdline`, "utf8").includes("tinypool"));
  try {
    await reviewCrate(SLIP, { analyser: pool.analyser });
    const [worker] = children();
    const analyser = (job, context) => {
      process.kill(Number(worker), "SIGSTOP");
      setTimeout(() => process.kill(Number(worker), "SIGKILL"), 100);
      return pool.analyser(job, context);
    };
    await expect(reviewCrate(SLIP, { analyser })).rejects.toThrow("the worker that analysed a package died");
    expect(commentsIn(await reviewCrate(SLIP, { analyser: pool.analyser }))).toEqual([
      "warning consuming-receiver Memo::size",
    ]);
  } finally {
    await pool.close();
  }
});
