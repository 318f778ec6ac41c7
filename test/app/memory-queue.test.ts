import { appLimits } from "../../src/app/limits.js";
import { MemoryQueue } from "../../src/app/queue/memory-queue.js";
import { jobFor, manualRunner, queueContract } from "./queue-contract.js";

describe("as any queue", () => queueContract((run, limits) => new MemoryQueue(run, limits)));

it("drains its waiting jobs too, but not a retry that is hours away", async () => {
  const { run, runs, started } = manualRunner();
  const queue = new MemoryQueue(run, { ...appLimits, runningJobs: 1, drainMs: 600_000 });
  await queue.add(jobFor(1, 1));
  await queue.add(jobFor(2, 1));
  const closed = queue.close();
  (await started(1)).finish({ afterMs: 3_600_000, wholeInstallation: true });
  (await started(2)).finish();
  await closed;
  expect(runs.map(({ name }) => name)).toEqual(["1#1", "2#1"]);
  await expect(queue.add(jobFor(3, 1))).rejects.toThrow("shutting down");
});

it("holds a backlog of the full size", async () => {
  const queue = new MemoryQueue(manualRunner().run, { ...appLimits, drainMs: 0 });
  const total = appLimits.waitingJobs + appLimits.runningJobsPerInstallation;
  for (let number = 1; number <= total; number++) {
    await queue.add(jobFor(1, number));
  }
  expect(await queue.depth()).toEqual({ waiting: 10_000, running: 8 });
  await queue.close();
});
