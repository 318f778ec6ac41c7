import { readFileSync } from "node:fs";
import { until } from "../../tools/stand-in/index.js";
import { change, reviewedOnce, stateOf, useWorld } from "../app/support.js";

const world = useWorld();

it("finishes its review when SIGTERM reaches the workers too, as it does a process group", async () => {
  const app = await world.serve();
  const pull = world.repo.openPull(change());
  const { reached, release } = world.github.faults.hold(/graphql/);
  await pull.deliver("opened");
  await reached;
  const workers = readFileSync(`/proc/${app.pid}/task/${app.pid}/children`, "utf8").match(/\d+/g);
  const exited = app.stop("SIGTERM");
  await until(() => app.output.includes("Draining"), "the drain");
  workers.forEach((pid) => process.kill(Number(pid), "SIGTERM"));
  release();

  expect(await exited).toBe(0);
  expect(stateOf(pull)).toEqual(reviewedOnce);
});
