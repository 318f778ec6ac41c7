import { setTimeout as sleep } from "node:timers/promises";
import fc from "fast-check";
import { newJob } from "../../src/app/queue/queued-job.js";
import { appLimits } from "../../src/app/limits.js";
import { until } from "../../tools/stand-in/index.js";

export const jobFor = (installationId, number, fields = {}) =>
  newJob({
    installationId,
    target: { kind: "pull", owner: `owner${installationId}`, repo: "shop", number },
    delivery: "first",
    ...fields,
  });

/** A runner whose jobs run until the test finishes them, or the queue aborts them. */
export function manualRunner() {
  const runs = [];
  const run = (job, control) =>
    new Promise((finish) => {
      const entry = {
        job,
        control,
        finish,
        woken: false,
        name: `${job.installationId}#${job.target.number}`,
      };
      control.onNewerJob = () => (entry.woken = true);
      control.signal.addEventListener("abort", () => finish(undefined));
      runs.push(entry);
    });
  return { run, runs, started: (count) => until(() => runs[count - 1], `run ${count}`, 20_000) };
}

export async function emptied(queue) {
  for (;;) {
    const { waiting, running } = await queue.depth();
    if (waiting + running === 0) {
      return;
    }
    await sleep(10);
  }
}

/** What every queue must do. `create(run, limits)` gives an empty one. */
export function queueContract(create) {
  let queue;
  const open = async (limits = {}, runner = manualRunner()) => {
    queue = await create(runner.run, { ...appLimits, drainMs: 50, ...limits });
    return runner;
  };
  afterEach(() => queue.close());

  it("keeps jobs under a repository's old and new name apart", async () => {
    const { runs, started } = await open();
    const renamed = { kind: "pull", owner: "owner1", repo: "store", number: 1 };
    await queue.add(jobFor(1, 1, { repositoryId: 5 }));
    const first = await started(1);
    await queue.add(jobFor(1, 1, { repositoryId: 5, target: renamed }));
    await until(() => first.woken, "the news of the newer job");
    expect(runs).toHaveLength(1);
    first.finish();
    expect((await started(2)).job.target).toEqual(renamed);
  });

  it("wakes a running job, and runs what came meanwhile once, after it", async () => {
    const { runs, started } = await open();
    await queue.add(jobFor(1, 1));
    const first = await started(1);
    await queue.add(jobFor(1, 1, { delivery: "second" }));
    await queue.add(jobFor(1, 1, { delivery: "third" }));
    await until(() => first.woken, "the wake-up");
    expect(runs).toHaveLength(1);

    first.finish();
    (await started(2)).finish();
    await emptied(queue);
    expect(runs.map(({ job }) => job.delivery)).toEqual(["first", "third"]);
  });

  it("lets another installation's job pass a backlog", async () => {
    const { runs, started } = await open({ runningJobs: 1 });
    await queue.add(jobFor(1, 1));
    await started(1);
    for (const job of [jobFor(1, 2), jobFor(1, 3), jobFor(2, 1)]) {
      await queue.add(job);
    }
    for (const count of [1, 2, 3, 4]) {
      (await started(count)).finish();
    }
    expect(runs.map(({ name }) => name)).toEqual(["1#1", "2#1", "1#2", "1#3"]);
  });

  it("keeps room for others while one installation's jobs hang", async () => {
    const { runs, started } = await open({ runningJobs: 3, runningJobsPerInstallation: 2 });
    for (const number of [1, 2, 3, 4]) {
      await queue.add(jobFor(1, number));
    }
    await started(2);
    await queue.add(jobFor(2, 1));
    await started(3);
    expect(runs.map(({ name }) => name)).toEqual(["1#1", "1#2", "2#1"]);
  });

  it("retries after the wait, as the next attempt", async () => {
    const { started } = await open();
    await queue.add(jobFor(1, 1, { force: true }));
    (await started(1)).finish({ afterMs: 200, wholeInstallation: false });
    const finishedAt = Date.now();
    expect((await started(2)).job).toMatchObject({ attempt: 2, force: true });
    expect(Date.now() - finishedAt).toBeGreaterThanOrEqual(195);
  });

  it.each([
    [true, ["1#1", "2#1"]],
    [false, ["1#1", "1#2", "2#1"]],
  ])("with wholeInstallation %s, a retry lets %j run", async (wholeInstallation, expected) => {
    const { runs, started } = await open({ runningJobs: 1 }, manualRunner());
    await queue.add(jobFor(1, 1));
    (await started(1)).finish({ afterMs: 3_600_000, wholeInstallation });
    while ((await queue.depth()).running > 0) {
      await sleep(5);
    }
    await queue.add(jobFor(1, 2));
    await sleep(100);
    await queue.add(jobFor(2, 1));
    for (let count = 2; count <= expected.length; count++) {
      (await started(count)).finish();
    }
    await sleep(100);
    expect(runs.map(({ name }) => name)).toEqual(expected);
  });

  it("does not make a new event wait for a retry", async () => {
    const { started } = await open();
    await queue.add(jobFor(1, 1));
    (await started(1)).finish({ afterMs: 3_600_000, wholeInstallation: false });
    while ((await queue.depth()).running > 0) {
      await sleep(5);
    }
    await queue.add(jobFor(1, 1));
    expect((await started(2)).name).toBe("1#1");
  });

  it("refuses a job past its bound, and names the bound", async () => {
    const { started } = await open({ runningJobs: 1, waitingJobs: 2 });
    await queue.add(jobFor(1, 1));
    await started(1);
    await queue.add(jobFor(1, 2));
    await queue.add(jobFor(1, 3));
    await expect(queue.add(jobFor(1, 4))).rejects.toMatchObject({
      status: 503,
      message: "the queue is at its limit of 2 waiting jobs",
    });
    expect(await queue.depth()).toEqual({ waiting: 2, running: 1 });
  });

  it("aborts a job that outlasts the drain", async () => {
    const { started } = await open();
    await queue.add(jobFor(1, 1));
    const { control } = await started(1);
    await queue.close();
    expect(control.signal.reason).toBe("shutdown");
  });

  it("never runs a key twice at once, and loses no event, Re-run or head", async () => {
    const running = new Set();
    const overlaps = [];
    let log = [];
    const run = async (job) => {
      const { number } = job.target;
      if (running.has(number)) {
        overlaps.push(number);
      }
      running.add(number);
      log.push({ ran: job });
      await sleep(2);
      running.delete(number);
    };
    await open({}, { run });
    const event = fc.record({
      number: fc.nat(2),
      force: fc.boolean(),
      head: fc.constantFrom("a", "b"),
      pause: fc.nat(3),
    });
    await fc.assert(
      fc.asyncProperty(fc.array(event, { maxLength: 10 }), async (events) => {
        log = [];
        for (const { number, force, head, pause } of events) {
          const job = jobFor(1, number, { force, knownHeads: [head] });
          log.push({ added: job });
          await queue.add(job);
          if (pause) {
            await sleep(pause);
          }
        }
        await emptied(queue);
        const covers = (ran, added) =>
          ran?.target.number === added.target.number &&
          ran.force >= added.force &&
          ran.knownHeads.includes(added.knownHeads[0]);
        const lost = log.filter(
          ({ added }, at) => added && !log.slice(at).some(({ ran }) => covers(ran, added)),
        );
        expect({ lost, overlaps }).toEqual({ lost: [], overlaps: [] });
      }),
      { seed: 5, numRuns: 25 },
    );
  });
}
