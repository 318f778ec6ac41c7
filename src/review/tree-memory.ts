// V8 does not see how much memory a syntax tree holds, so a thread that runs one analysis after another would keep dead
// ones for ever. This collects them whenever the process has grown.

import { setImmediate as nextTurn } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

const COLLECT_AFTER_GROWTH_BYTES = 200 * 2 ** 20;

/** The least memory that the process has had since the last collection. */
let leastBytes = process.memoryUsage.rss();

export async function freeSyntaxTreesIfGrown(): Promise<void> {
  leastBytes = Math.min(leastBytes, process.memoryUsage.rss());
  if (process.memoryUsage.rss() - leastBytes > COLLECT_AFTER_GROWTH_BYTES) {
    setFlagsFromString("--expose-gc");
    (runInNewContext("gc") as () => void)();
    await nextTurn();
    leastBytes = process.memoryUsage.rss();
  }
}
