import { setImmediate as settle } from "node:timers/promises";
import { FairTurns } from "../../src/review/fair-turns.js";
import { createWorkerPool } from "../../src/review/worker-pool.js";
import { reviewCrate } from "../support/rust.js";

/** Tasks are named by their owner's letter and a number, and run until they are finished. */
function tasksOn(turns) {
  const running = new Map();
  const outcome = () => settle().then(() => [...running.keys()].join(" "));
  return {
    add(names) {
      for (const name of names.split(" ")) {
        void turns.run(name[0], () => new Promise((resolve) => running.set(name, resolve)));
      }
      return outcome();
    },
    finish(name) {
      running.get(name)();
      running.delete(name);
      return outcome();
    },
  };
}

it("gives a free place to the owner who has the fewest, and then to whoever waited longest", async () => {
  const { add, finish } = tasksOn(new FairTurns(2));
  expect(await add("a1 a2 a3 a4 b1 b2 c1")).toBe("a1 a2");
  expect(await finish("a1")).toBe("a2 b1");
  expect(await finish("a2")).toBe("b1 c1");
  expect(await finish("b1")).toBe("c1 a3");
  expect(await finish("c1")).toBe("a3 b2");
});

it("keeps the last place for an owner who has none, so that no round of a small review waits", async () => {
  const { add, finish } = tasksOn(new FairTurns(3, { keepsLastPlace: true }));
  expect(await add("a1 a2 a3 a4")).toBe("a1 a2");
  expect(await add("b1")).toBe("a1 a2 b1");
  expect(await finish("b1")).toBe("a1 a2");
  expect(await add("b2")).toBe("a1 a2 b2");
});

it("frees the place of a task that fails", async () => {
  const turns = new FairTurns(1);
  await expect(turns.run("a", () => Promise.reject(new Error("broken")))).rejects.toThrow("broken");
  expect(await turns.run("a", () => Promise.resolve("next"))).toBe("next");
  expect(turns.isIdle).toBe(true);
});

it("lets a review pass the waiting ones of another installation", async () => {
  const pool = createWorkerPool({ workers: 1 });
  const finished = [];
  const reviewFor = (cacheScope) =>
    reviewCrate("pub struct Job;", { analyser: pool.analyser, cacheScope }).then(() =>
      finished.push(cacheScope),
    );
  await Promise.all([..."aaaaab"].map(reviewFor)).finally(() => pool.close());
  expect(finished.join("")).toBe("abaaaa");
});
