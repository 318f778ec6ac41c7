// Finds the name that a mistyped one was meant to be. A guess that is far off misleads, so there is none then.

import { closest, distance } from "fastest-levenshtein";

/** A shorter word is part of too many names to point at one. */
const SHORTEST_PART = 5;

/**
 * The candidate that differs from `word` in at most a third of its letters, as in rustc, or else the only one that
 * starts with it. Letter case, and `_` for `-`, make no difference.
 */
export function nearMiss(word: string, candidates: readonly string[]): string | undefined {
  const typed = word.toLowerCase().replaceAll("_", "-");
  const nearest = closest(typed, candidates) as string | undefined;
  if (nearest !== undefined && distance(typed, nearest) <= Math.max(1, typed.length / 3)) {
    return nearest;
  }
  const longer = candidates.filter((candidate) => candidate.startsWith(typed));
  return typed.length >= SHORTEST_PART && longer.length === 1 ? longer[0] : undefined;
}
