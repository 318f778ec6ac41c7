// Pairs what one commit has with what an earlier one had, by identity and never by line. The engine pairs findings and
// impl items this way, and the App pairs findings with its own comments.

import type { Identity } from "./report.js";

/**
 * Pairs each current finding with the earlier one that it continues, if any. Exact matches go first, so an
 * old finding on `a::Error` does not hide a new one on `b::Error`; what is left over has moved.
 */
export function pairByIdentity<
  Earlier extends { identity: Identity },
  Current extends { identity: Identity },
>(earlier: readonly Earlier[], current: readonly Current[]): Map<Current, Earlier> {
  const unpaired = new Map<string, Earlier[]>();
  for (const old of earlier) {
    const namesakes = unpaired.get(old.identity.key) ?? [];
    namesakes.push(old);
    unpaired.set(old.identity.key, namesakes);
  }
  const pairs = new Map<Current, Earlier>();
  for (const exact of [true, false]) {
    for (const finding of current.filter((candidate) => !pairs.has(candidate))) {
      const namesakes = unpaired.get(finding.identity.key) ?? [];
      const index = namesakes.findIndex(
        ({ identity }) => !exact || identity.scope === finding.identity.scope,
      );
      const [match] = index < 0 ? [] : namesakes.splice(index, 1);
      if (match) {
        pairs.set(finding, match);
      }
    }
  }
  return pairs;
}
