import fc from "fast-check";
import { setTimeout as sleep } from "node:timers/promises";
import { secondaryRateLimit, serverError } from "../../tools/stand-in/index.js";
import { itemsOf, LIB, rustType, soundType, useFlow } from "../support/flow.js";

const SEED = Number(process.env.SEED ?? 4);
const SEQUENCES = Number(process.env.SEQUENCES ?? 30);
const TYPES = ["A", "B", "C"];

const flow = useFlow({ attemptsToReview: 20 });

const code = fc.record({
  flawed: fc.subarray(TYPES),
  blankLines: fc.nat(3),
  module: fc.constantFrom("a", "b"),
});
const fault = fc.record({
  kind: fc.constant("fault"),
  on: fc.constantFrom(
    /^GET/,
    /trees/,
    /GET .*comments/,
    /POST .*check-runs/,
    /POST .*reviews/,
    /PATCH/,
    /DELETE/,
  ),
  reply: fc.constantFrom(serverError(), secondaryRateLimit(1), "reset", "cut"),
  applied: fc.boolean(),
});
const step = fc.oneof(
  fc.record({ kind: fc.constantFrom("push", "forcePush"), code, deliveries: fc.integer({ min: 1, max: 2 }) }),
  fc.record({ kind: fc.constant("redeliver"), which: fc.nat() }),
  fc.record({ kind: fc.constant("pause"), ms: fc.nat(1500) }),
  fault,
);
const sequence = fc.record({ first: code, steps: fc.array(step, { minLength: 3, maxLength: 10 }) });

function filesOf({ flawed, blankLines, module }) {
  const types = TYPES.map((name) => (flawed.includes(name) ? rustType(name) : soundType(name)));
  const source = "\n".repeat(blankLines) + types.join("");
  return { "src/a.rs": null, "src/b.rs": null, [LIB]: `pub mod ${module};\n`, [`src/${module}.rs`]: source };
}

/** Each sequence has its own installation, so that they can all wait out their backoffs at once. */
async function play({ first, steps }, installationId) {
  const { faults, webhooks } = flow.github;
  const pull = flow
    .repository({}, `owner${installationId}/shop`, { installationId })
    .openPull(filesOf(first));
  const isOurs = (request) => request.installationId === installationId;
  const repeats = [];
  // A comment posted twice and then tidied away would not show at the end, so look before every request.
  faults.add({
    on: (request) => void (isOurs(request) && repeats.push(...doubled(itemsOf(pull.comments)))),
    times: Infinity,
  });

  const deliveries = [await pull.deliver("opened")];
  let last = first;
  for (const step of steps) {
    if (step.kind === "fault") {
      faults.add({
        ...step,
        on: (request) => isOurs(request) && step.on.test(`${request.method} ${request.path}`),
      });
    } else if (step.kind === "pause") {
      await sleep(step.ms);
    } else if (step.kind === "redeliver") {
      await webhooks.redeliver(deliveries[step.which % deliveries.length]);
    } else {
      pull[step.kind](filesOf((last = step.code)));
      deliveries.push(
        ...(await Promise.all(Array.from({ length: step.deliveries }, () => pull.deliver("synchronize")))),
      );
    }
  }
  return { pull, flawed: last.flawed, repeats };
}

const doubled = (items) => items.filter((item, index) => items.indexOf(item) !== index);

it("ends any sequence of pushes, redeliveries and faults with one completed check and each finding commented once", async () => {
  const sequences = fc.sample(sequence, { seed: SEED, numRuns: SEQUENCES });
  const results = await Promise.all(sequences.map((each, index) => play(each, index + 1)));
  await flow.app.idle();

  for (const [index, { pull, flawed, repeats }] of results.entries()) {
    const steps = fc.stringify(sequences[index]);
    expect({
      steps,
      checks: pull.checks.map(({ conclusion, annotations }) => [conclusion, annotations]),
      unfinished: pull.repository.checkRuns.filter(({ status }) => status !== "completed"),
      commented: itemsOf(pull.comments).sort(),
      repeats,
    }).toEqual({
      steps,
      checks: [["success", []]],
      unfinished: [],
      commented: flawed.map((name) => `${name}::count`),
      repeats: [],
    });
  }
  expect(flow.github.requests.filter(({ status }) => status === 502).length).toBeGreaterThan(0);
});
