import { LRUCache } from "lru-cache";
import type { Config } from "../../review/config.js";
import type { Finding, Report } from "../../review/report.js";
import { ReviewError } from "../../review/review-error.js";
import { review, type ReviewOptions } from "../../review/review.js";
import type { Snapshot } from "../../review/snapshot.js";
import { isInternalError, REPORT_IT } from "../failure.js";
import { commitSnapshot, nearbySnapshot } from "../sources/commit-snapshot.js";
import type { Repository } from "../sources/repository.js";
import type { Commit } from "./history.js";
import { findOutcome, type Outcome, type ReviewLater } from "./outcomes.js";

const KEPT_SNAPSHOTS = 32;

export interface ReviewedCommit {
  kind: "reviewed";
  commit: Commit;
  report: Report;
  /** For each warning and error of the report. */
  outcomes: Map<Finding, Outcome>;
}

export type ReplayedCommit = ReviewedCommit | { kind: "failed"; commit: Commit; cause: string };

export interface HistoryReview {
  repository: Repository;
  config: Config;
  within: readonly string[] | undefined;
  onProgress: (done: number, total: number) => void;
}

type RangeReviewer = (
  base: string | undefined,
  head: string,
  within: ReviewOptions["within"],
) => Promise<Report>;

/** Reviews each commit against its first parent. Takes them, and gives the results, newest first. */
export async function reviewHistory(
  commits: readonly Commit[],
  options: HistoryReview,
): Promise<ReplayedCommit[]> {
  const reviewRange = createRangeReviewer(options);
  const replayed: ReplayedCommit[] = [];
  for (const commit of commits) {
    try {
      const report = await reviewRange(commit.parent, commit.id, options.within);
      const outcomes = await findOutcomes(report, replayed.toReversed(), (later, path) =>
        reviewRange(commit.parent, later.id, path),
      );
      replayed.push({ kind: "reviewed", commit, report, outcomes });
    } catch (error) {
      replayed.push({ kind: "failed", commit, cause: causeForOneCommit(error) });
    }
    options.onProgress(replayed.length, commits.length);
  }
  return replayed;
}

/** A limit or a bug costs only the commit that meets it. What would meet every commit ends the replay. */
function causeForOneCommit(error: unknown): string {
  if (error instanceof ReviewError) {
    return error.message;
  }
  if (error instanceof Error && isInternalError(error)) {
    return `${REPORT_IT}: ${error.message}`;
  }
  throw error;
}

/** All its reviews share parsed facts, and each snapshot is made from the one before. */
function createRangeReviewer({ repository, config }: HistoryReview): RangeReviewer {
  const snapshots = new LRUCache<string, Snapshot>({ max: KEPT_SNAPSHOTS });
  let latest: { commit: string; snapshot: Snapshot } | undefined;
  async function snapshotAt(commit: string): Promise<Snapshot> {
    const snapshot =
      snapshots.get(commit) ??
      (await (latest ? nearbySnapshot(repository, latest, commit) : commitSnapshot(repository, commit)));
    snapshots.set(commit, snapshot);
    latest = { commit, snapshot };
    return snapshot;
  }

  return async (base, head, within) =>
    review({
      head: await snapshotAt(head),
      base: base === undefined ? undefined : await snapshotAt(base),
      config,
      within,
      cacheScope: repository.gitDir,
    });
}

/** `later` is oldest first. */
async function findOutcomes(
  { findings }: Report,
  later: readonly ReplayedCommit[],
  reviewLater: ReviewLater,
): Promise<Map<Finding, Outcome>> {
  // The findings of one file ask the same questions.
  const answers = new Map<string, Promise<Report>>();
  const reviewOnce: ReviewLater = (commit, path) => {
    const key = `${commit.id} ${path ?? ""}`;
    const answer = answers.get(key) ?? reviewLater(commit, path);
    answers.set(key, answer);
    return answer;
  };

  const outcomes = new Map<Finding, Outcome>();
  for (const finding of findings.filter(({ level }) => level !== "note")) {
    const commits = later.map(({ commit }) => commit);
    const outcome = await findOutcome(
      { finding, siblings: findings, path: finding.path },
      commits,
      reviewOnce,
    );
    const isRemoved =
      outcome.status === "fixed" && removesItem(later[commits.indexOf(outcome.commit)], finding);
    outcomes.set(finding, isRemoved ? { ...outcome, status: "removed" } : outcome);
  }
  return outcomes;
}

function removesItem(replayed: ReplayedCommit | undefined, { item }: Finding): boolean {
  const changes = replayed?.kind === "reviewed" ? replayed.report.changes : [];
  const ofItem = changes.filter((change) => change.item === item || change.item.startsWith(`${item}::`));
  return ofItem.length > 0 && ofItem.every(({ kind }) => kind === "removed");
}
