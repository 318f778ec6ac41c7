// The version that changes to an API need, by Cargo's rules: the leftmost number that is not 0 is the major one.

import semver from "semver";
import type { ApiChange } from "./report.js";

/** The lowest version that may follow `released` with these changes. Without a change, any may. */
export function neededVersion(
  released: string,
  changes: readonly Pick<ApiChange, "impact">[],
): string | undefined {
  const version = semver.parse(released);
  if (!version || changes.length === 0) {
    return undefined;
  }
  // A pre-release promises nothing to the next one.
  if (version.prerelease.length > 0) {
    return version.inc("prerelease").version;
  }
  const breaks = changes.some(({ impact }) => impact === "breaking");
  if (version.major > 0) {
    return version.inc(breaks ? "major" : "minor").version;
  }
  return version.inc(breaks && version.minor > 0 ? "minor" : "patch").version;
}

/** A pre-release of the needed version will do. A version that cannot be read is not judged. */
export function isTooLow(version: string, needed: string): boolean {
  const lowest = semver.prerelease(needed) ? needed : `${needed}-0`;
  return semver.valid(version) !== null && semver.lt(version, lowest);
}
