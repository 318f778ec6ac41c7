// The gate: whether a report passes. It is apart from the review so that a report that was filtered or merged can be
// judged again by the same rule.

import type { Config } from "./config.js";
import { severity, type Report, type SkippedFile } from "./report.js";

export function conclusionOf(
  { findings, skipped }: Pick<Report, "findings" | "skipped">,
  { failOn }: Pick<Config, "failOn">,
): Report["conclusion"] {
  const hasFailingFinding =
    failOn !== "never" && findings.some(({ level }) => severity[level] >= severity[failOn]);
  return hasFailingFinding || skipped.some(({ failsGate }) => failsGate) ? "failure" : "success";
}

/**
 * Marks a file that could not be read as failing the gate, if it does. `isIntroduced`: it was readable at the base, and
 * the change puts it past a limit or makes it unreadable. By default, a gate that never fails does not fail for that.
 */
export function gated(file: SkippedFile, isIntroduced: boolean, config: Config): SkippedFile {
  const { failOn, failOnSkipped = "introduced" } = config;
  const fails =
    failOnSkipped === "always" || (failOnSkipped === "introduced" && isIntroduced && failOn !== "never");
  return fails ? { ...file, failsGate: true } : file;
}
