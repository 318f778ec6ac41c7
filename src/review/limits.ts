import { ReviewError } from "./review-error.js";

const MIB = 1024 * 1024;

export const limits = {
  fileBytes: 5 * MIB,
  reviewBytes: 256 * MIB,
  /** Above this, `--all` checks a body that no rule reads only for matching brackets. */
  whollyParsedBytes: 2 * MIB,
  packageMilliseconds: 120_000,
  /** The JavaScript heap of one worker process. */
  workerHeapBytes: 2048 * MIB,
  /** How much source each worker keeps the facts of. */
  cachedSourceBytes: 16 * MIB,
} as const;

export function mebibytes(bytes: number): string {
  return `${bytes / MIB} MiB`;
}

export function tookTooLong(milliseconds: number = limits.packageMilliseconds): ReviewError {
  return new ReviewError(`analysing one package took longer than the limit of ${milliseconds / 1000} s`);
}
