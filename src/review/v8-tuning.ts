// V8 is tuned for programs that run long. In a run of seconds on few cores, its background threads take time from the
// analysis and do not pay it back. The flags hold for the whole process, so only the CLI sets them. They are set once
// the code is loaded, as Node's own modules load slowly after any flag has changed.

import { setFlagsFromString } from "node:v8";

/** Most of what an analysis makes lives until its end, and little of its code runs long enough to be worth optimising. */
const FOR_ANY_RUN = ["--semi-space-growth-factor=8", "--interrupt-budget=400000"];

const BY_CORES = {
  one: ["--heap-growing-percent=1500"],
  // Each thread has a heap, which holds the remains of earlier tasks. No core is left to help with collecting them.
  all: ["--heap-growing-percent=500", "--no-parallel-scavenge"],
};

/** `cores` says whether the analysis runs on one core, or on all of them at once. */
export function tuneForShortRun(cores: "one" | "all"): void {
  setFlagsFromString("--no-turbo-inlining");
  // These are measured on Node 20. Later versions of V8 lack some of them.
  if (process.versions.v8.startsWith("11.")) {
    [...FOR_ANY_RUN, ...BY_CORES[cores]].forEach((flag) => setFlagsFromString(flag));
  }
}
