// The progress line on standard error. Short work shows none, and neither does a log.

import { isTerminal } from "./terminal.js";

const QUIET_MILLISECONDS = 500;
const CLEAR_LINE = "\r\u001B[K";

/** Shows on a terminal how far long work has come, and leaves no trace of it. */
export async function withProgress<Result>(
  label: string,
  work: (onProgress: (done: number, total: number) => void) => Promise<Result>,
  unit = "packages",
): Promise<Result> {
  if (!isTerminal(process.stderr)) {
    return work(() => {});
  }

  const started = performance.now();
  let count = "";
  let drawn = false;
  function draw(): void {
    const elapsed = performance.now() - started;
    if (elapsed < QUIET_MILLISECONDS) {
      return;
    }
    process.stderr.write(`${CLEAR_LINE}${label}${count} (${Math.floor(elapsed / 1000)} s)`);
    drawn = true;
  }

  const timer = setInterval(draw, QUIET_MILLISECONDS);
  try {
    return await work((done, total) => {
      count = `: ${done} of ${total} ${unit}`;
      draw();
    });
  } finally {
    clearInterval(timer);
    if (drawn) {
      process.stderr.write(CLEAR_LINE);
    }
  }
}
