import { pairByIdentity } from "../../review/identity.js";
import type { Finding, Report, SkippedFile } from "../../review/report.js";
import type { Commit } from "./history.js";

/** What became of a finding by the newest commit. `removed`: it went with its item. */
export type Outcome = { status: "open" } | { status: "fixed" | "removed" | "silenced"; commit: Commit };

/** Reviews a later commit against the parent of the finding's own, as after further pushes to its pull request. */
export type ReviewLater = (commit: Commit, within: string | undefined) => Promise<Report>;

export interface Trace {
  finding: Finding;
  /** All the findings of its commit, so that it is not taken for a namesake among them. */
  siblings: readonly Finding[];
  /** The file in which it was last seen. */
  path: string;
}

/**
 * Finds the commit of `later`, which is oldest first, that ended a finding. It bisects, so a finding that was fixed
 * and brought back may count as open. Only the finding's file is looked at, until the finding has left it.
 */
export async function findOutcome(
  trace: Trace,
  later: readonly Commit[],
  review: ReviewLater,
): Promise<Outcome> {
  const isSkippedAs = (report: Report, kind: SkippedFile["kind"]): boolean =>
    report.skipped.some((file) => file.path === trace.path && file.kind === kind);
  const index = await firstWhere(later, async (commit) => {
    const report = await review(commit, trace.path);
    // A file that cannot be read has fixed nothing.
    return !successorIn(report.findings, trace) && !isSkippedAs(report, "unreadable");
  });
  const commit = later[index];
  if (!commit) {
    return { status: "open" };
  }
  const report = await review(commit, undefined);
  const moved = successorIn(report.findings, trace);
  if (moved) {
    return findOutcome({ ...trace, path: moved.path }, later.slice(index + 1), review);
  }
  const isSilenced = isSkippedAs(report, "excluded") || successorIn(report.silenced, trace) !== undefined;
  return { status: isSilenced ? "silenced" : "fixed", commit };
}

function successorIn<Later extends Pick<Finding, "identity">>(
  findings: readonly Later[],
  { finding, siblings }: Trace,
): Later | undefined {
  return [...pairByIdentity(siblings, findings)].find(([, earlier]) => earlier === finding)?.[0];
}

/** The index from which `holds` is true to the end; the length of the list if it is false for the last. */
async function firstWhere<Item>(
  items: readonly Item[],
  holds: (item: Item) => Promise<boolean>,
): Promise<number> {
  let [low, high] = [0, items.length];
  // Most findings are never fixed, so the last item is tried first.
  for (let probe = high - 1; low < high; probe = (low + high) >> 1) {
    if (await holds(items[probe] as Item)) {
      high = probe;
    } else {
      low = probe + 1;
    }
  }
  return low;
}
