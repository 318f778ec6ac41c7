// Turns whatever a command throws into a message and an exit code. A fault that the user can mend comes with advice,
// and only a bug of ours shows a stack.

import { fileURLToPath } from "node:url";
import { packageFile } from "../package.js";
import { ReviewError, TimeLimitError } from "../review/review-error.js";
import { oldNode, UPGRADE_NODE } from "./node-version.js";
import { colorsFor, harmless } from "./terminal.js";

export const EXIT_GATE_FAILED = 1;
export const EXIT_NOT_REVIEWED = 2;

export const REPORT_IT = 'impl-review itself failed; please report this with the "Crash" issue form';

const RAISE_TIME_LIMIT =
  "give `check`, `api` or `replay` a higher --time-limit <SECONDS>, or list the slow files under `ignore` in the configuration";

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
  if (error instanceof TimeLimitError) {
    return failureLines(new CommandError(error.message, RAISE_TIME_LIMIT));
  }
  if (!(error instanceof Error)) {
    return [String(error)];
  }
  if (isInternalError(error)) {
    return [REPORT_IT, ...(error.stack ?? error.message).split("\n")];
  }
  const cause = parserFailure(error) ?? (isExpected(error) ? undefined : nodeFailure());
  return cause ? failureLines(cause) : error.message.split("\n");
}

/** A bug of ours, and not a fault of the input or of the system. */
export function isInternalError(error: Error): boolean {
  return !isExpected(error) && !parserFailure(error) && !nodeFailure();
}

/** A system error names the call and the file, which is all that there is to know. */
function isExpected(error: Error): boolean {
  return error instanceof CommandError || error instanceof ReviewError || "syscall" in error;
}

/** Goes by the text, as that is all that is left of an error from a worker. */
function parserFailure({ message, stack = "" }: Error): CommandError | undefined {
  const isAboutParser =
    /\bdlopen\b|[\\/]node-gyp-build[\\/]/.test(stack) ||
    /No native build was found|Cannot find (module|package) '(tree-sitter|node-gyp-build)/.test(message);
  if (!isAboutParser) {
    return undefined;
  }
  return new CommandError(
    `the Rust parser, a native module, cannot load on this system (${process.platform} ${process.arch})`,
    "install impl-review again on this machine. If the error stays, install python3, make and a C++ compiler, " +
      `and run \`npm rebuild tree-sitter tree-sitter-rust\` in ${fileURLToPath(packageFile("."))}`,
    [`cause: ${message.split("\n")[0]}`],
  );
}

function nodeFailure(): CommandError | undefined {
  const old = oldNode();
  return old && new CommandError(old.message, UPGRADE_NODE);
}
