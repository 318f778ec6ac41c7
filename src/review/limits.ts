const MIB = 1024 * 1024;

export const limits = {
  fileBytes: 5 * MIB,
  reviewBytes: 256 * MIB,
  packageMilliseconds: 120_000,
} as const;

/** The review as a whole could not be done. The message names the cause and is fit to show to users. */
export class ReviewError extends Error {
  override name = "ReviewError";
}
