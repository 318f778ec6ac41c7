// The limits that keep one review from taking the memory or time of all the others. Those of the parser are in
// rust/parse-limits.ts. A file past a limit is named in the report; a review past one ends with a `ReviewError`.

import { ReviewError } from "./review-error.js";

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

export function timeLimitFor(packages: number): number {
  return limits.packageMilliseconds * Math.max(1, Math.min(packages, MOST_PACKAGES_TIMED));
}

export function tookTooLong(milliseconds: number): ReviewError {
  return new ReviewError(`the analysis took longer than the limit of ${milliseconds / 1000} s`);
}
