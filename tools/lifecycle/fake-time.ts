// Time jumps to the next timer whenever nothing else is left to do, so minutes of backoff cost nothing and every run
// of a schedule is the same.
import { syncBuiltinESMExports } from "node:module";
import { setImmediate as nextTurn } from "node:timers/promises";
import { install } from "@sinonjs/fake-timers";
import type { Analyser } from "../../src/review/task.js";
import { analyseInline } from "../../src/review/worker-pool.js";

const START = Date.UTC(2030, 0, 1);
const running = new Set<Promise<unknown>>();

/** The real engine, for which time stands still. */
export const timelessAnalyser: Analyser = (...parameters) => {
  const analysis = analyseInline(...parameters);
  const ended: Promise<unknown> = analysis.catch(() => undefined).then(() => running.delete(ended));
  running.add(ended);
  return analysis;
};

/** Runs `work`, and then the timers that it leaves. */
export async function inFakeTime<T>(work: () => Promise<T>): Promise<T> {
  const clock = install({ now: START, toFake: ["Date", "setTimeout", "clearTimeout"] });
  syncBuiltinESMExports();
  const realTimeout = AbortSignal.timeout.bind(AbortSignal);
  AbortSignal.timeout = (milliseconds) => {
    const controller = new AbortController();
    setTimeout(() => controller.abort(new Error("timed out")), milliseconds);
    return controller.signal;
  };
  try {
    let hasEnded = false;
    const result = work().finally(() => (hasEnded = true));
    result.catch(() => undefined);
    for (;;) {
      await nextTurn();
      if (running.size > 0) {
        await Promise.all(running);
      } else if (clock.countTimers() > 0) {
        clock.next();
      } else if (hasEnded) {
        return await result;
      }
      if (clock.now > START + 86_400_000) {
        throw new Error("the App was not quiet after a day");
      }
    }
  } finally {
    AbortSignal.timeout = realTimeout;
    clock.uninstall();
    syncBuiltinESMExports();
  }
}
