import type { Octokit } from "@octokit/rest";
import type { Finding, Report } from "../review/report.js";
import type { BlobCache } from "./blob-cache.js";
import type { Subject } from "./external-id.js";

export type ReviewTarget = { owner: string; repo: string } & Subject;

export interface PreviewOptions {
  octokit: Pick<Octokit, "request" | "graphql">;
  target: ReviewTarget;
  analyser?: unknown;
  blobCache?: BlobCache;
  cacheScope?: string;
  signal?: AbortSignal;
  onProgress?: (done: number, total: number) => void;
}

export interface GitHubReviewOptions extends PreviewOptions {
  self: { login: string; appId?: number };
  force?: boolean;
  lastAttempt?: boolean;
  knownHeads?: readonly string[];
  onPull?: (pull: { headSha: string; baseRef: string; draft: boolean }) => void;
}

export interface Reviewed {
  kind: "reviewed";
  report: Report;
  summary: string;
  notices: string[];
  uncommented: Finding[];
  published: { check: boolean; comments: number };
}

export type Outcome =
  | Reviewed
  | { kind: "unchanged" | "closed" | "superseded" }
  | { kind: "failed"; cause: string }
  | { kind: "retry"; afterMs: number; rateLimited: boolean; cause: string };

export declare function reviewOnGitHub(options: GitHubReviewOptions): Promise<Outcome>;
export declare function previewOnGitHub(options: PreviewOptions): Promise<Reviewed>;
