// The one error that a review rejects with on purpose. Anything else that it throws is a fault of ours.

/** The review as a whole could not be done. The message names the cause and is fit to show to users. */
export class ReviewError extends Error {
  override name = "ReviewError";
}

/** A class of its own, so that a command can say how to raise the limit. */
export class TimeLimitError extends ReviewError {}
