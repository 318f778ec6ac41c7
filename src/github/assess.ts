import type { Config } from "../review/config.js";
import type { Report } from "../review/report.js";
import { review, type ReviewOptions } from "../review/review.js";
import { bearsOnReview } from "../review/snapshot.js";
import type { RepositoryApi } from "./api/repository-api.js";
import type { ScopedCache } from "./blob-cache.js";
import { type BranchPoint, findBranchPoint } from "./read/branch-point.js";
import { findConfigFile, settleConfig, type LocatedProblem } from "./read/config.js";
import type { Proposal } from "./read/proposal.js";
import { changedPaths, SnapshotReader, type Snapshots } from "./read/snapshots.js";
import type { CommentLines } from "./text/comment-body.js";

export interface EngineOptions extends Pick<
  ReviewOptions,
  "analyser" | "cacheScope" | "signal" | "onProgress"
> {
  /** Takes the place of what the configuration file says. */
  overrides?: Partial<Config>;
}

/** All there is to say about a change, before any of it is published. */
export interface Assessment {
  report: Report;
  config: Config;
  configProblems: LocatedProblem[];
  notices: string[];
  touchesRust: boolean;
  /** The web address of the head's files. */
  filesUrl: string;
  /** The same for the merge base, where what is gone can still be seen. */
  baseFilesUrl: string;
  /** Those that came with the merge base, which saves asking for the pull request's. */
  patches?: BranchPoint["patches"];
  /** Whether a comment's finding may be missing only because some code could not be read. */
  isInDoubt: (comment: { path: string; lines?: CommentLines }) => boolean;
}

export async function assess(
  api: RepositoryApi,
  cache: ScopedCache,
  proposal: Proposal,
  { analyser, cacheScope, signal, onProgress, overrides, force }: EngineOptions & { force?: boolean },
): Promise<Assessment> {
  const { headSha, stackBase } = proposal;
  const reader = new SnapshotReader(api, cache);
  const branchPoint = await findBranchPoint(api, proposal);
  const { mergeBase } = branchPoint;
  const upperLayerOf = stackBase?.ref === proposal.baseRef ? undefined : stackBase;
  const [snapshots, configFile] = await Promise.all([
    reader.ofChange(branchPoint, headSha),
    findConfigFile(api, cache, {
      baseRef: upperLayerOf?.ref ?? proposal.baseRef,
      baseTip: upperLayerOf ? undefined : branchPoint.baseTip,
      pullNumber: proposal.pull?.number,
      force,
    }),
  ]);
  const paths = branchPoint.paths ?? changedPaths(snapshots);
  const settled = await settleConfig(api, cache, configFile, { mergeBase, headSha, paths });
  const { problems, notices } = settled;
  const config = { ...settled.config, ...overrides };
  const touchesRust = changedPaths(snapshots).some(bearsOnReview);
  const base =
    upperLayerOf && touchesRust ? await reader.withAttributesOf(upperLayerOf, mergeBase) : snapshots.base;
  const report = await review({
    base,
    head: snapshots.head,
    config,
    analyser,
    cacheScope,
    signal,
    onProgress,
  });
  return {
    report: problems.length > 0 ? { ...report, conclusion: "failure" } : report,
    config,
    configProblems: problems,
    notices,
    touchesRust,
    filesUrl: `${api.webUrl}/blob/${proposal.headSha}`,
    baseFilesUrl: `${api.webUrl}/blob/${branchPoint.mergeBase}`,
    patches: branchPoint.patches,
    isInDoubt: doubtFrom(report, snapshots),
  };
}

/**
 * A file that the change makes unreadable can silence findings in other files too. A comment there is in doubt if its
 * lines are untouched, or if its file is gone and so may be the unreadable one under a new name.
 */
function doubtFrom(report: Report, { base, head }: Snapshots): Assessment["isInDoubt"] {
  const skipped = report.skipped.filter(({ kind }) => kind !== "excluded").map(({ path }) => path);
  const isUnchanged = (path: string): boolean =>
    head.files.has(path) && head.files.get(path)?.id === base.files.get(path)?.id;
  const breaksAFile = !skipped.every(isUnchanged);
  return ({ path, lines }) =>
    skipped.includes(path) || (breaksAFile && (lines !== undefined || !head.files.has(path)));
}
