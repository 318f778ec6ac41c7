import type { Config } from "../review/config.js";
import type { Announcements } from "../review/news/options.js";
import type { Finding, Report } from "../review/report.js";
import { review, type ReviewOptions } from "../review/review.js";
import { bearsOnReview } from "../review/snapshot.js";
import type { RepositoryApi } from "./api/repository-api.js";
import type { ScopedCache } from "./blob-cache.js";
import { type BranchPoint, findBranchPoint } from "./read/branch-point.js";
import { findConfigFile, settleConfig, type LocatedProblem } from "./read/config.js";
import { announcementsOf, releasesOf } from "./read/news.js";
import { type Proposal, type PullProposal, readOrigin } from "./read/proposal.js";
import { changedPaths, SnapshotReader, type Snapshots } from "./read/snapshots.js";
import type { CommentLines } from "./text/comment-body.js";
import type { Waiver } from "./text/waiver.js";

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
  /** The findings that waivers have taken out of the report, if any. */
  accepted?: ReadonlyMap<Finding, Waiver>;
  config: Config;
  configProblems: LocatedProblem[];
  notices: string[];
  touchesRust: boolean;
  isPush: boolean;
  /** The pull request that the change is, or came from. GitHub is asked at most once. */
  origin: () => Promise<PullProposal | undefined>;
  isAtHead: (path: string) => boolean;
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
  const engine = { config, analyser, cacheScope, signal, onProgress };
  const releases = releasesOf(api, cache, reader, force);
  const reviewWith = (announcements: Announcements): Promise<Report> =>
    review({ ...engine, base, head: snapshots.head, releases, announcements });
  let originRead: Promise<PullProposal | undefined> | undefined;
  const origin = (): Promise<PullProposal | undefined> => (originRead ??= readOrigin(api, proposal));
  // The pull request behind a merge group or a push costs a request, which only a break is worth.
  const first = proposal.pull ? undefined : await reviewWith({ isPending: true });
  const report =
    first && !hasBreak({ report: first })
      ? first
      : await reviewWith(announcementsOf(api, proposal, await origin()));
  return {
    report: problems.length > 0 ? { ...report, conclusion: "failure" } : report,
    config,
    configProblems: problems,
    notices,
    touchesRust,
    isPush: proposal.push !== undefined,
    origin,
    isAtHead: (path) => snapshots.head.files.has(path),
    filesUrl: `${api.webUrl}/blob/${proposal.headSha}`,
    baseFilesUrl: `${api.webUrl}/blob/${branchPoint.mergeBase}`,
    patches: branchPoint.patches,
    isInDoubt: doubtFrom(report, snapshots),
  };
}

export function hasBreak({ report }: Pick<Assessment, "report">): boolean {
  return report.api?.some(({ impact }) => impact === "breaking") ?? false;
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
