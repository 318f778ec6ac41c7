import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { seed } from "../support/seed.js";

const SCHEDULES = 300;
/** Each of these has shown a fault. They stay the same only as long as tools/lifecycle/schedule.ts does. */
const ONCE_FAILED = [51, 510, 1148, 1155, 1865, 3086, 4871, 5890, 9078];

const play = (...options) =>
  promisify(execFile)(process.execPath, ["--import", "tsx", "tools/lifecycle/main.ts", ...options])
    .catch((failure) => failure)
    .then(({ stdout, stderr }) => stdout + stderr);

// A process of its own, as it replaces the clock and runs faster outside Jest's sandbox.
it("ends every schedule of pushes, waivers, twins, restarts and faults with the right check and comments", async () => {
  const output = await play(`--from=${seed * SCHEDULES}`, `--count=${SCHEDULES}`);
  expect(output).toMatch(
    new RegExp(
      `^${SCHEDULES} schedules, 0 failed, \\d{3,} check runs, \\d+ requests, [1-9]\\d+ ending with a waiver`,
      "m",
    ),
  );
}, 900_000);

it("ends the schedules with the rarest races right too", async () => {
  expect(await play("--plain", ...ONCE_FAILED.map(String))).toContain(
    `${ONCE_FAILED.length} schedules, 0 failed`,
  );
});
