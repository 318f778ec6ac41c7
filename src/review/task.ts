// What the reading half of a review hands to the analysing half, and what comes back. Both are plain data, so that
// the analysis can run in another thread or process. A task that lacks files says so, and is run again with them.

import type { PackageListing } from "../rust/load/workspace.js";
import type { FileContent } from "../rust/syntax/decode.js";
import type { Config } from "./config.js";
import type { ApiChange, Report } from "./report.js";
import type { Forced } from "../rules/rule.js";

export type Side = "head" | "base";

export type BySide<Value> = Record<Side, Value>;

export interface AnalysisTask {
  head: CommitFiles;
  /** Absent if all code is new. */
  base?: CommitFiles;
  /** The packages to report on, as positions in `head.packages`. */
  reviewed: number[];
  /** The Rust files that the other side lacks, or has with other content. Without a base, all that are reviewed. */
  changed: BySide<string[]>;
  /** The files of the reviewed packages that are not reported on. */
  exclusions: ReadonlyMap<string, Exclusion>;
  /** The files and folders to report on; empty for all. */
  within: readonly string[];
  config: Config;
  /** Examines every type of the reviewed packages, and not only those that the change can affect. */
  exhaustive: boolean;
  /** No rules run, and the whole API of the reviewed packages, which have these names, is compared. */
  apiOf?: readonly string[];
  /** The breaks that an earlier analysis of this change listed, and that are news. */
  news?: readonly News[];
  /** Whether to look for syntax errors in the bodies of changed files, also where no rule reads them. */
  checksBodies: boolean;
  /** The time limit for one package, if it is not the usual one. */
  packageMilliseconds?: number;
  cache: {
    /** Tells reviews apart. */
    reviewId: number;
    /** Facts may be kept for later reviews. */
    isShared: boolean;
    /** Facts are kept for other tasks of this review. Nothing frees them, so this is for a process that ends soon. */
    keepsForOtherTasks?: boolean;
  };
}

export type News = ApiChange & Forced;

export interface CommitFiles {
  packages: PackageListing[];
  /** The files read so far. One that did not change is the same object on both sides. */
  files: ReadonlyMap<string, ReadFile>;
}

export interface ReadFile {
  content: FileContent;
  /** Files with one key have the same content, and may be seen by the same people. */
  cacheKey: string;
}

export interface Exclusion {
  /** Such as "generated, by `linguist-generated`". */
  reason: string;
  /** The file is new, and the change itself marks it. Its findings are listed as silenced. */
  isSelfDeclared: boolean;
}

export type PartialReport = Omit<Report, "conclusion" | "stats">;

export type TaskResult = { filesParsed: number; cacheHits: number } & (
  { kind: "done"; report: PartialReport } | { kind: "wants-files"; paths: BySide<string[]> }
);

/** A `ReviewError` comes back from a worker as data, since an error loses its class on the way. */
export type WorkerAnswer = TaskResult | { kind: "refused"; message: string; isTimeLimit: boolean };

/** Tries to add a file to those of the task, for an analysis on the thread that made the task. */
export type FileLoader = (side: Side, path: string) => void;

/** `reviewBytes` is how much source the review has to share out between workers. Cache scopes take turns at them. */
export type Analyser = (
  task: AnalysisTask,
  context: { reviewBytes: number; cacheScope?: string; signal?: AbortSignal; loadFile?: FileLoader },
) => Promise<TaskResult>;
