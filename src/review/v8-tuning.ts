// V8 is tuned for programs that run long. In a run of seconds on few cores, its background threads take time from the
// analysis and do not pay it back. The flags hold for the whole process, so only the CLI sets them. They are set once
// the code is loaded, as Node's own modules load slowly after any flag has changed.

import { setFlagsFromString } from "node:v8";

/** `cores` says whether the analysis runs on one core, or on all of them at once. */
export function tuneForShortRun(cores: "one" | "all"): void {
  setFlagsFromString("--no-turbo-inlining");
  // Optimises later and collects old objects less often. Later versions of V8 lack the first flag.
  if (cores === "all" && process.versions.v8.startsWith("11.")) {
    setFlagsFromString("--interrupt-budget=600000 --heap-growing-percent=500");
  }
}
