// The values of `--format`. Each format turns a result into text, and only this file prints it.

import type { Report } from "../../review/report.js";
import { EXIT_GATE_FAILED } from "../failure.js";
import { colorsForOutput, writeOutput } from "../output.js";
import type { Colors } from "../terminal.js";
import { formatJson } from "./json.js";
import type { Result } from "./result.js";
import { formatShort } from "./short.js";
import { formatText } from "./text.js";
import { formatWorkflowCommands } from "./workflow-commands.js";

const formats = {
  text: formatText,
  json: formatJson,
  // It describes the rules, and so loads them.
  sarif: async (result) => (await import("./sarif.js")).formatSarif(result),
  github: formatWorkflowCommands,
  short: formatShort,
  // It reads manifests, and so loads their parser.
  cargo: async (result) => (await import("./cargo.js")).formatCargo(result),
} satisfies Record<string, (result: Result, colors: Colors) => string | Promise<string>>;

export type FormatName = keyof typeof formats;
export const formatNames = Object.keys(formats);

/** Prints the result, or writes it to the file `output`, and makes its conclusion the exit code. */
export async function printResult(name: FormatName, result: Result, output?: string): Promise<void> {
  writeOutput(await formats[name](result, colorsForOutput(output)), output);
  setExitCode(result.report);
}

export function setExitCode({ conclusion }: Report): void {
  if (conclusion === "failure") {
    process.exitCode = EXIT_GATE_FAILED;
  }
}
