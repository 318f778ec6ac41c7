import type { Manifest } from "../rust/manifest.js";
import type { Config } from "./config.js";
import type { Report } from "./report.js";

/** The review of one package: plain data, so that it can go to another thread. */
export interface Job {
  /** The package under review comes first, then those read as context. */
  head: JobPackage[];
  /** The same at the base. Absent if all code is new. */
  base?: JobPackage[];
  /** Something other than the package's own Rust files changed, so any of its types may be affected. */
  examineAll: boolean;
  /** Whether to look for syntax errors in the bodies of changed files, also where no rule reads them. */
  checksBodies: boolean;
  /** Paths in the package that are read but not reported on. */
  unreported: string[];
  config: Config;
}

export interface JobPackage {
  manifest?: Manifest;
  /** A file that did not change is the same object at the base and at the head. */
  files: JobFile[];
  /** A file or folder inside it that the user asked for by name. */
  requested?: string;
  /** The folders of the packages that depend on it, directly or not. */
  dependents?: string[];
}

export interface JobFile {
  path: string;
  /** The bytes, or the reason why they were not read. */
  content: Uint8Array | string;
  /** Files with one key have the same content, and may be seen by the same people. */
  cacheKey: string;
  /** The key is good for this review only. */
  isTransient: boolean;
}

export interface JobResult extends Pick<
  Report,
  "findings" | "changes" | "skipped" | "silenced" | "suppressions"
> {
  /** Paths outside the packages given that the analysis looked for. */
  wanted: { head: string[]; base: string[] };
  filesParsed: number;
  cacheHits: number;
}

/** `reviewBytes` is the size of the source in all the jobs of the review. */
export type Analyser = (
  job: Job,
  context: { reviewBytes: number; signal?: AbortSignal },
) => Promise<JobResult>;
