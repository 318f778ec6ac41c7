// The `serve` command: runs the App's server until it is stopped.

import { serve } from "../app/serve.js";
import { EXIT_NOT_REVIEWED } from "./failure.js";

/** Ends the process itself: a connection that is still open must not keep a stopped server alive. */
export async function runServer(): Promise<void> {
  try {
    await serve();
    process.stdout.write("", () => process.exit(0));
  } catch (error) {
    const message = error instanceof Error ? error.message : String(error);
    process.stderr.write(`error: ${message}\n`, () => process.exit(EXIT_NOT_REVIEWED));
  }
}
