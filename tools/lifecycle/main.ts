// Plays seeded schedules of a pull request's life, and checks how each ends. Schedule N is the same on every machine.
//   npm run test:lifecycle -- [--from N] [--count N] [--plain] [--trace] [SCHEDULE...]
import { parseArgs } from "node:util";
import { acceptedItems } from "./comments.js";
import { inFakeTime } from "./fake-time.js";
import { repeatedItems, violationsIn } from "./invariants.js";
import { type Schedule, scheduleFor } from "./schedule.js";
import { World } from "./world.js";

const PROGRESS_EVERY = 100;
const MOST_FAILURES = 5;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    from: { type: "string", default: "1" },
    count: { type: "string", default: "300" },
    plain: { type: "boolean", default: false },
    trace: { type: "boolean", default: false },
  },
});
const named = positionals.map(Number);
const [from, count] = [Number(values.from), named.length || Number(values.count)];
if (![from, count, ...named].every(Number.isInteger) || count < 1) {
  console.error("error: schedules, --from and --count are whole numbers, and --count is at least 1");
  process.exit(2);
}

function play(schedule: Schedule): Promise<{ world: World; violations: string[] }> {
  return inFakeTime(async () => {
    const world = new World();
    const repeats = new Set<string>();
    const watch = ({ method }: { method: string }): false => {
      if (method !== "GET") {
        world.repository.pulls
          .flatMap(repeatedItems)
          .forEach((item) => repeats.add(`${item} had two comments`));
      }
      return false;
    };
    world.github.faults.add({ on: watch });
    await world.play(schedule);
    return { world, violations: [...violationsIn(world), ...repeats] };
  });
}

/** Drops each step that the failure does not need. */
async function shortened(schedule: Schedule): Promise<Schedule> {
  let shortest = schedule;
  for (const step of schedule.steps) {
    const shorter = { ...shortest, steps: shortest.steps.filter((other) => other !== step) };
    if ((await play(shorter)).violations.length > 0) {
      shortest = shorter;
    }
  }
  return shortest;
}

async function report(number: number, failing: Schedule): Promise<void> {
  const schedule = await shortened(failing);
  const { world, violations } = await play(schedule);
  console.log(
    `Schedule ${number} fails:`,
    ...violations.map((text) => `\n  ${text}`),
    "\nIt takes these steps:",
  );
  [schedule.first, ...schedule.steps].forEach((step) => console.log(`  ${JSON.stringify(step)}`));
  const start = world.github.requests[0]?.receivedAt ?? 0;
  for (const { receivedAt, method, path, status } of values.trace ? world.github.requests : []) {
    console.log(
      `  ${receivedAt - start} ms: ${method} ${path.replace(/(\w{6})\w{34}/g, "$1")} ${status ?? "no answer"}`,
    );
  }
}

const totals = { played: 0, failed: 0, requests: 0, reviews: 0, waived: 0 };
while (totals.played < count && totals.failed < MOST_FAILURES) {
  const number = named[totals.played] ?? from + totals.played;
  totals.played++;
  const schedule = scheduleFor(number, values.plain);
  const { world, violations } = await play(schedule);
  totals.requests += world.github.requests.length;
  totals.reviews += world.repository.checkRuns.length;
  totals.waived += Number(world.repository.pulls.some((pull) => acceptedItems(pull).length > 0));
  if (violations.length > 0) {
    totals.failed++;
    await report(number, schedule);
  }
  if (totals.played % PROGRESS_EVERY === 0 || totals.played === count || totals.failed === MOST_FAILURES) {
    const { user, system } = process.cpuUsage();
    console.log(
      `${totals.played} schedules, ${totals.failed} failed, ${totals.reviews} check runs, ` +
        `${totals.requests} requests, ${totals.waived} ending with a waiver, ${((user + system) / 1e6).toFixed(1)} s of CPU`,
    );
  }
}
process.exitCode = totals.failed > 0 ? 1 : 0;
