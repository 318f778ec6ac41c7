// Limits on one file, so that no input can exhaust the stack or stall a review. A file past one is named as skipped.
// docs/operations.md lists them for users.

export const parseLimits = {
  bracketDepth: 256,
  /** Deeper than brackets go, as each link of a chain or an `else if` is a level. */
  treeDepth: 1000,
  milliseconds: 10_000,
} as const;

/** A text is past one of {@link parseLimits}; the message says which. */
export class ParseLimitError extends Error {
  override name = "ParseLimitError";
}
