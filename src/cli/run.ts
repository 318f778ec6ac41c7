import { CommanderError } from "commander";
import { describeFailure, EXIT_NOT_REVIEWED } from "./failure.js";
import { runProgram } from "./program.js";

// Node's own exit code for a crash is 1, which here would mean that the gate failed.
process.on("uncaughtException", (error) => {
  process.stderr.write(describeFailure(error));
  process.exit(EXIT_NOT_REVIEWED);
});

// A reader that has seen enough, such as `head`, does not change the exit code. On Windows its leaving can be `EOF`.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE" && error.code !== "EOF") {
    throw error;
  }
});

// Standard error holds no result, and there is nowhere else to tell of its failure.
process.stderr.on("error", () => {});

// Nothing is left to do or to write by then, and Node would spend up to a tenth of a second on taking the heap apart.
process.on("beforeExit", () => process.exit());

// Commands set `process.exitCode` and return: `process.exit` would cut off output that is still in a pipe.
runProgram(process.argv.slice(2)).catch((error: unknown) => {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : EXIT_NOT_REVIEWED;
  } else {
    process.stderr.write(describeFailure(error));
    process.exitCode = EXIT_NOT_REVIEWED;
  }
});
