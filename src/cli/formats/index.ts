import { EXIT_GATE_FAILED } from "../failure.js";
import type { Result } from "./result.js";

const formats = {
  text: async () => (await import("./text.js")).formatText,
  json: async () => (await import("./json.js")).formatJson,
  sarif: async () => (await import("./sarif.js")).formatSarif,
  github: async () => (await import("./workflow-commands.js")).formatWorkflowCommands,
};

export type FormatName = keyof typeof formats;
export const formatNames = Object.keys(formats);

/** Prints the result, and makes its conclusion the exit code. */
export async function printResult(name: FormatName, result: Result): Promise<void> {
  const format = await formats[name]();
  process.stdout.write(await format(result));
  if (result.report.conclusion === "failure") {
    process.exitCode = EXIT_GATE_FAILED;
  }
}
