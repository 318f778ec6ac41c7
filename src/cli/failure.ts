import { ReviewError } from "../review/review-error.js";
import { colorsFor, harmless } from "./terminal.js";

export const EXIT_GATE_FAILED = 1;
export const EXIT_NOT_REVIEWED = 2;

/** A command could not do its work, for a cause that the user can mend. */
export class CommandError extends Error {
  override name = "CommandError";

  constructor(
    message: string,
    /** What to do about it. */
    readonly help?: string,
    /** Lines that go between the message and the help. */
    readonly details: readonly string[] = [],
  ) {
    super(message);
  }
}

export function describeFailure(error: unknown): string {
  const { bold, red } = colorsFor(process.stderr);
  const [first, ...rest] = failureLines(error).map(harmless);
  return `${[`${bold(red("error"))}: ${first}`, ...rest].join("\n")}\n`;
}

export function failureLines(error: unknown): string[] {
  if (error instanceof CommandError) {
    const help = error.help ? [`help: ${error.help}`] : [];
    return [error.message, ...[...error.details, ...help].map((line) => `  ${line}`)];
  }
  if (!(error instanceof Error)) {
    return [String(error)];
  }
  if (error instanceof ReviewError) {
    return error.message.split("\n");
  }
  // A system error names the call and the file, which is all that there is to know.
  if ("syscall" in error) {
    return [error.message];
  }
  return ["impl-review itself failed; please report this", ...(error.stack ?? error.message).split("\n")];
}
