// Where a report goes: standard output, or the file that `--output` names.

import { mkdirSync, writeFileSync } from "node:fs";
import { Socket } from "node:net";
import { dirname } from "node:path";
import { CommandError } from "./failure.js";
import { type Colors, colorsFor, noColors } from "./terminal.js";

/** `output` is the value of `--output`, where `-` stands for standard output. */
function isFile(output: string | undefined): output is string {
  return output !== undefined && output !== "-";
}

export function goesToTerminal(output: string | undefined): boolean {
  return !isFile(output) && process.stdout.isTTY;
}

export function colorsForOutput(output: string | undefined): Colors {
  return isFile(output) ? noColors : colorsFor(process.stdout);
}

export function writeOutput(text: string, output?: string): void {
  if (!isFile(output)) {
    return writeToStandardOutput(text);
  }
  try {
    mkdirSync(dirname(output), { recursive: true });
    writeFileSync(output, text);
  } catch (error) {
    throw new CommandError(
      `could not write \`${output}\`: ${(error as Error).message}`,
      "give --output the path of a file that you may write",
    );
  }
}

/** If it is a file, Node's stream would take a write that a full disk has cut short for a whole one. */
function writeToStandardOutput(text: string): void {
  const { fd } = process.stdout;
  // That is a terminal or a pipe. `fstat` cannot tell, as it may fail for them on Windows.
  if (process.stdout instanceof Socket) {
    process.stdout.write(text);
    return;
  }
  try {
    writeFileSync(fd, text);
  } catch (error) {
    throw new CommandError(`could not write to standard output: ${(error as Error).message}`);
  }
}
