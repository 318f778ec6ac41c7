// Ends synchronous work that runs too long. The work has to look at the clock itself: interrupting it from outside,
// as `node:vm` or ending a thread does, aborts the whole process if it is inside the native parser just then.

/** Reading the clock costs more than most steps. */
const STEPS_BETWEEN_LOOKS = 256;

let current: { at: number; error: () => Error } | undefined;
let steps = 0;

/** Past the time, a step of `work` throws the error. A thread has one deadline, and so runs one such work at a time. */
export async function withDeadline<Result>(
  milliseconds: number,
  error: () => Error,
  work: () => Promise<Result>,
): Promise<Result> {
  current = { at: performance.now() + milliseconds, error };
  try {
    return await work();
  } finally {
    current = undefined;
  }
}

export function checkDeadline(): void {
  if (current && performance.now() > current.at) {
    throw current.error();
  }
}

/** For a small step that any long work repeats often. */
export function countStep(): void {
  if (++steps === STEPS_BETWEEN_LOOKS) {
    steps = 0;
    checkDeadline();
  }
}
