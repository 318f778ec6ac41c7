// The limits that keep one review from taking the memory or time of all the others. Those of the parser are in
// rust/parse-limits.ts. A file past a limit is named in the report; a review past one ends with a `ReviewError`.

import { withDeadline } from "../deadline.js";
import { TimeLimitError } from "./review-error.js";
import type { AnalysisTask } from "./task.js";

const MIB = 1024 * 1024;

export const limits = {
  fileBytes: 5 * MIB,
  reviewBytes: 256 * MIB,
  /** Above this, `--all` checks a body that no rule reads only for matching brackets. */
  whollyParsedBytes: 2 * MIB,
  /** With `--all`, how much source one task takes on, unless one package alone has more. */
  shareBytes: 4 * MIB,
  packageMilliseconds: 120_000,
  /** The JavaScript heap of one worker process. */
  workerHeapBytes: 2048 * MIB,
  /** How much source each worker keeps the facts of. */
  cachedSourceBytes: 32 * MIB,
} as const;

export function mebibytes(bytes: number): string {
  return `${bytes / MIB} MiB`;
}

/** A task has the time of each package in it, up to this many. */
const MOST_PACKAGES_TIMED = 10;

export function timeLimitFor(
  packages: number,
  packageMilliseconds: number = limits.packageMilliseconds,
): number {
  return packageMilliseconds * Math.max(1, Math.min(packages, MOST_PACKAGES_TIMED));
}

export function withinTimeLimit<Result>(task: AnalysisTask, work: () => Promise<Result>): Promise<Result> {
  const milliseconds = timeLimitFor(task.reviewed.length, task.packageMilliseconds);
  return withDeadline(milliseconds, () => tookTooLong(task, milliseconds), work);
}

const MOST_PACKAGES_NAMED = 3;

export function tookTooLong({ head, reviewed }: AnalysisTask, milliseconds: number): TimeLimitError {
  const names = reviewed.slice(0, MOST_PACKAGES_NAMED).map((position) => {
    // The message is shown on GitHub, and a manifest that Cargo would refuse can have any text for a name.
    const name = head.packages[position]?.manifest?.name.replace(/[^\p{L}\p{N}_-]/gu, "?").slice(0, 64);
    return name ? `\`${name}\`` : "the files outside every package";
  });
  const others = reviewed.length - names.length;
  const subject = new Intl.ListFormat("en-GB").format(others ? [...names, `${others} more`] : names);
  return new TimeLimitError(
    `the analysis of ${subject || "the change"} took longer than the limit of ${Math.round(milliseconds) / 1000} s`,
  );
}
