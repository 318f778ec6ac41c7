// What can happen in the life of a few pull requests. A number that picks something is taken modulo how many there are.
import fc from "fast-check";
import { type Code, GETTERS } from "./sample-crate.js";

const choice = <const T extends readonly unknown[]>(...values: T): fc.Arbitrary<T[number]> =>
  fc.constantFrom(...values);
const kind = <const T extends string>(name: T): fc.Arbitrary<T> => fc.constant(name);
const pick = fc.nat(11);

const code: fc.Arbitrary<Code> = fc.record({
  module: choice("a", "a", "a", "b"),
  typeName: choice("Cart", "Cart", "Cart", "Basket"),
  hasRenamedGetter: choice(false, false, false, true),
  consuming: fc.subarray([...GETTERS]),
  stock: choice("sound", "sound", "flawed", "silenced"),
  blankLines: choice(0, 0, 2),
});

/** `lost`: GitHub logs it as failed. `late`: it comes after later ones. */
const delivery = choice("once", "once", "once", "twice", "lost", "late");
const onPull = { pull: pick, delivery };
const onPush = {
  ...onPull,
  /** How long reading the pull request still gives the old head. */
  lagMs: choice(0, 0, 0, 500, 3000),
  /** The branch is also the head of the pull request's twins. */
  movesTwins: fc.boolean(),
};
const base = choice("main", "next");

const action = fc.oneof(
  { weight: 4, arbitrary: fc.record({ kind: kind("push"), code, ...onPush }) },
  fc.record({ kind: kind("force push"), code, onto: base, ...onPush }),
  { weight: 4, arbitrary: fc.record({ kind: kind("go back"), commit: pick, ...onPush }) },
  fc.record({ kind: kind("retarget"), ...onPull }),
  fc.record({ kind: kind("close or reopen"), ...onPull }),
  fc.record({ kind: kind("draft or ready"), ...onPull }),
  { weight: 2, arbitrary: fc.record({ kind: kind("open twin"), ...onPull }) },
  { weight: 2, arbitrary: fc.record({ kind: choice("reply", "resolve"), pull: pick, comment: pick }) },
  fc.record({ kind: choice("re-run", "refuse an anchor"), pull: pick }),
  fc.record({ kind: choice("rename repository", "revoke tokens") }),
  { weight: 2, arbitrary: fc.record({ kind: choice("kill", "restart"), downMs: choice(0, 300, 10_000) }) },
  {
    weight: 4,
    arbitrary: fc.record({
      kind: kind("fault"),
      /** Which of the coming requests it hits. */
      on: choice("any", "any", "write", "graphql"),
      skip: fc.nat(8),
      /** Three in a row use up the attempts within one job. */
      times: choice(1, 1, 3),
      reply: choice("502", "401", "rate limit", "query breakdown", "reset", "hang", "cut"),
      /** The request takes effect although its answer is lost. */
      applied: fc.boolean(),
    }),
  },
);

/** A request takes 20 ms and a review about 300, so about half of the steps come before the last one is dealt with. */
const waitMs = fc.oneof(fc.nat(400), choice(0, 1500, 1500, 30_000));
const step = fc.record({ waitMs, action });
const schedule = fc.record({
  first: code,
  steps: fc.array(step, { minLength: 4, maxLength: 12, size: "max" }),
});

/** What people say to us. `ana` may write to the repository, `tom` may triage, and so may not accept a finding. */
const answer = fc.oneof(
  {
    weight: 3,
    arbitrary: fc.record({
      kind: kind("command"),
      comment: pick,
      by: choice("ana", "ana", "ana", "tom"),
      ...onPull,
    }),
  },
  fc.record({ kind: kind("withdraw"), command: pick, how: choice("delete", "edit"), ...onPull }),
  {
    weight: 3,
    arbitrary: fc.record({ kind: kind("waiver label"), by: choice("ana", "ana", "ana", "tom"), ...onPull }),
  },
  fc.record({ kind: choice("breaking label", "retitle"), ...onPull }),
);
/** Drawn apart from the other steps and put between them, so that a schedule can be played without. */
const answers = fc.record({
  steps: fc.array(fc.record({ at: pick, waitMs, action: answer }), { maxLength: 5, size: "max" }),
  /** For the first commit, and that of each step. */
  removals: fc.array(choice(...Array<undefined>(5), "released", "released", "unreleased"), {
    minLength: 13,
    maxLength: 13,
  }),
});

type ValueOf<T> = T extends fc.Arbitrary<infer Value> ? Value : never;
export type Answer = ValueOf<typeof answer>;
export type Action = ValueOf<typeof action> | Answer;

export interface Schedule {
  first: Code;
  steps: { waitMs: number; action: Action }[];
}

/** `isPlain`: without breaks and answers. */
export function scheduleFor(seed: number, isPlain = false): Schedule {
  const plain = sample(schedule, seed);
  if (isPlain) {
    return plain;
  }
  const { steps: added, removals } = sample(answers, seed + 0x5eed);
  const steps: Schedule["steps"] = plain.steps.map(({ waitMs, action }, index) => ({
    waitMs,
    action: "code" in action ? { ...action, code: { ...action.code, removes: removals[index + 1] } } : action,
  }));
  for (const { at, ...step } of added) {
    steps.splice(at, 0, step);
  }
  return { first: { ...plain.first, removes: removals[0] }, steps };
}

function sample<Value>(arbitrary: fc.Arbitrary<Value>, seed: number): Value {
  const [sampled] = fc.sample(arbitrary, { seed, numRuns: 1, unbiased: true });
  if (!sampled) {
    throw new Error("fast-check gave no sample");
  }
  return sampled;
}
