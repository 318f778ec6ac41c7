import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { createWorkerPool } from "../../src/review/worker-pool.js";
import { until } from "../../tools/stand-in/index.js";
import { commentsIn, reviewCrate } from "../support/rust.js";

const SLIP = "pub struct Memo(pub String); impl Memo { pub fn size(self) -> usize { self.0.len() } }";

const workerIds = () =>
  readFileSync(`/proc/self/task/${process.pid}/children`, "utf8")
    .split(" ")
    .filter((pid) => pid && readFileSync(`/proc/${pid}/cmdline`, "utf8").includes("tinypool"))
    .map(Number);

let pool;
const reviewWith = async (analyser) => commentsIn(await reviewCrate(SLIP, { analyser }));
beforeEach(async () => {
  pool = createWorkerPool({ workers: 1 });
  await reviewWith(pool.analyser);
});
afterEach(() => pool.close());

it.each(["SIGTERM", "SIGINT", "SIGKILL"])("finishes a job whose worker gets %s", async (signal) => {
  const [worker] = workerIds();
  process.kill(worker, "SIGSTOP");
  const analyser = (job, context) => {
    setTimeout(() => [signal, "SIGCONT"].forEach((each) => process.kill(worker, each)), 100);
    return pool.analyser(job, context);
  };
  expect(await reviewWith(analyser)).toEqual(["warning consuming-receiver Memo::size"]);
});

it("reports a job whose workers keep dying, and goes on with a new one", async () => {
  const killAll = () => workerIds().forEach((pid) => process.kill(pid, "SIGKILL"));
  process.kill(workerIds()[0], "SIGSTOP");
  let killing;
  const analyser = (job, context) => {
    killing = setInterval(killAll, 10);
    return pool.analyser(job, context);
  };
  await expect(reviewWith(analyser).finally(() => clearInterval(killing))).rejects.toThrow(
    /died twice|die as they start/,
  );
  expect(await reviewWith(pool.analyser)).toEqual(["warning consuming-receiver Memo::size"]);
});

it("finishes a job whose worker gets SIGTERM while it starts, and leaves no timer behind", async () => {
  const killAfterMilliseconds = 10_000;
  await pool.close();
  pool = createWorkerPool({ workers: 1, killAfterMilliseconds });
  const reviewing = reviewWith(pool.analyser);
  process.kill(await until(() => workerIds()[0], "a worker"), "SIGTERM");
  expect(await reviewing).toEqual(["warning consuming-receiver Memo::size"]);
  // Aborting the attempt that the pool dropped would be an uncaught exception, which fails this test.
  await sleep(killAfterMilliseconds);
});

it("costs a stuck worker only its own job", async () => {
  const impatient = createWorkerPool({ workers: 1, killAfterMilliseconds: 5000 });
  const large = "fn f() { g(1 + 2); }\n".repeat(50_000);
  const slow = Object.fromEntries(Array.from({ length: 150 }, (_, index) => [`src/f${index}.rs`, large]));
  try {
    await expect(reviewCrate(slow, { analyser: impatient.analyser })).rejects.toThrow(
      "longer than the limit of 5 s",
    );
    expect(await reviewWith(impatient.analyser)).toEqual(["warning consuming-receiver Memo::size"]);
  } finally {
    await impatient.close();
  }
});
