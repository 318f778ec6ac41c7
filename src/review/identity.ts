import type { Identity } from "./report.js";

/**
 * Pairs each current finding with the earlier one that it continues, if any. Exact matches go first, so an
 * old finding on `a::Error` does not hide a new one on `b::Error`; what is left over has moved.
 */
export function pairByIdentity<
  Earlier extends { identity: Identity },
  Current extends { identity: Identity },
>(earlier: readonly Earlier[], current: readonly Current[]): Map<Current, Earlier> {
  const pairs = new Map<Current, Earlier>();
  const unpaired = new Set(earlier);
  for (const exact of [true, false]) {
    for (const finding of current.filter((candidate) => !pairs.has(candidate))) {
      const { key, scope } = finding.identity;
      const match = [...unpaired].find(
        ({ identity }) => identity.key === key && (!exact || identity.scope === scope),
      );
      if (!match) continue;
      unpaired.delete(match);
      pairs.set(finding, match);
    }
  }
  return pairs;
}
