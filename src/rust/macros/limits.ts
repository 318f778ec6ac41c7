// How far one macro call is followed. A repository is untrusted input, and `macro_rules!` can loop or grow without
// end, so every step is counted. Past a limit the call counts as one that we cannot expand.

import { countStep } from "../../deadline.js";

export const macroLimits = {
  /** Calls that an expansion makes in turn. This is rustc's default `recursion_limit`. */
  recursion: 128,
  /** Expansions that are parsed inside one another, such as that of a macro which another macro defined. */
  nestedExpansions: 8,
  bracketDepth: 128,
  /** Tokens that are compared or written for one call in the source, with all the calls that it makes. */
  steps: 1_000_000,
  /** The length of what one call in the source expands to. */
  characters: 500_000,
  /** The calls of one macro in one file share this many times the steps and characters of one call. */
  callsAtFullSize: 10,
  /** Definitions of one macro under different `cfg`s. */
  twins: 8,
} as const;

/** The macro or the call is malformed, or past one of {@link macroLimits}. */
export class CannotExpand extends Error {
  override name = "CannotExpand";
}

/** The call is valid as far as it was followed, and would take more than its {@link Budget}. */
export class OutOfBudget extends CannotExpand {}

/** Gives `undefined` where `work` throws {@link CannotExpand}. */
export function orUndefined<Result>(
  work: () => Result,
  onFailure?: (error: CannotExpand) => void,
): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof CannotExpand) {
      onFailure?.(error);
      return undefined;
    }
    throw error;
  }
}

/** What is left for one call. It does not depend on which other calls were expanded before. */
export class Budget {
  private steps: number;
  private characters: number;

  /** `share` is the part of a whole budget that the call gets, from 0 to 1. */
  constructor(share = 1) {
    this.steps = macroLimits.steps * share;
    this.characters = macroLimits.characters * share;
  }

  spendSteps(count: number): void {
    countStep();
    this.steps -= count;
    if (this.steps < 0) {
      throw new OutOfBudget("too many steps");
    }
  }

  spendCharacters(count: number): void {
    this.characters -= count;
    if (this.characters < 0) {
      throw new OutOfBudget("the expansion is too long");
    }
  }
}
