import type { Config } from "../review/config.js";
import type { Report } from "../review/report.js";
import { review, type ReviewOptions } from "../review/review.js";
import { bearsOnReview } from "../review/snapshot.js";
import type { RepositoryApi } from "./api/repository-api.js";
import type { ScopedCache } from "./blob-cache.js";
import { compare } from "./read/comparison.js";
import { findConfigFile, settleConfig, type LocatedProblem } from "./read/config.js";
import type { Proposal } from "./read/proposal.js";
import { changedPaths, readSnapshots } from "./read/snapshots.js";

export type EngineOptions = Pick<ReviewOptions, "analyser" | "cacheScope" | "signal" | "onProgress">;

/** All there is to say about a change, before any of it is published. */
export interface Assessment {
  report: Report;
  config: Config;
  configProblems: LocatedProblem[];
  notices: string[];
  touchesRust: boolean;
  /** The web address of the head's files. */
  filesUrl: string;
  /** Whether a finding that was in this file may be missing only because its code could not be read. */
  isInDoubt(path: string): boolean;
}

export async function assess(
  api: RepositoryApi,
  cache: ScopedCache,
  proposal: Proposal,
  { analyser, cacheScope, signal, onProgress }: EngineOptions,
): Promise<Assessment> {
  const comparison = await compare(api, proposal);
  const [snapshots, configFile] = await Promise.all([
    readSnapshots(api, cache, comparison, proposal.headSha),
    findConfigFile(api, cache, { ref: proposal.baseRef, tip: comparison.baseTip }),
  ]);
  const { config, problems, notices } = await settleConfig(configFile, snapshots);
  const report = await review({ ...snapshots, config, analyser, cacheScope, signal, onProgress });
  const skipped = new Set(report.skipped.map(({ path }) => path));
  return {
    report: problems.length > 0 ? { ...report, conclusion: "failure" } : report,
    config,
    configProblems: problems,
    notices,
    touchesRust: changedPaths(snapshots).some(bearsOnReview),
    filesUrl: `${api.webUrl}/blob/${proposal.headSha}`,
    // A file that is gone may live on, under a new name, in one that was skipped.
    isInDoubt: (path) => skipped.has(path) || (skipped.size > 0 && !snapshots.head.files.has(path)),
  };
}
