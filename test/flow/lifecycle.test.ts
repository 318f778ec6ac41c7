import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { seed } from "../support/seed.js";

const SCHEDULES = 300;

// A process of its own, as it replaces the clock and runs faster outside Jest's sandbox.
it("ends every schedule of pushes, replies, twins, restarts and faults with the right check and comments", async () => {
  const range = [`--from=${seed * SCHEDULES}`, `--count=${SCHEDULES}`];
  const { stdout, stderr } = await promisify(execFile)(process.execPath, [
    ...["--import", "tsx", "tools/lifecycle/main.ts"],
    ...range,
  ]).catch((failure) => failure);

  expect(stdout + stderr).toMatch(new RegExp(`^${SCHEDULES} schedules, 0 failed, \\d{3,} check runs`, "m"));
}, 900_000);
