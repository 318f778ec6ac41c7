// How an attempt at a review ends, for the App, the Action and the CLI to act on.
import type { Finding, Report } from "../review/report.js";
import { isGitHubError } from "./api/github-error.js";
import type { Assessment } from "./assess.js";
import type { SyncResult } from "./publish/sync-comments.js";
import { summaryOf } from "./text/summary.js";

export interface Reviewed {
  kind: "reviewed";
  /** Its conclusion is the gate's, so also `failure` if the change makes the configuration invalid. */
  report: Report;
  /** The check's summary, in Markdown. */
  summary: string;
  /** What else the author should know, written like `Finding.message`. */
  notices: string[];
  /** Errors and warnings that have no inline comment. */
  uncommented: Finding[];
  /** `refused`: there were comments to write, and the token may not. */
  published: { check: boolean; comments: number; refused: boolean };
}

/** Why a review is stopped: the reason of its abort signal. `shutdown` is any cause on our own side. */
export type StopReason = "superseded" | "closed" | "shutdown";

export type ReviewOutcome =
  | Reviewed
  | { kind: "unchanged" | "closed" | "superseded" }
  | { kind: "failed"; cause: string; /** Set if the cause is a bug of ours. */ internalError?: unknown }
  | { kind: "retry"; afterMs: number; rateLimited: boolean; cause: string; internalError?: unknown };

export function reviewedFrom(assessment: Assessment, comments: SyncResult, hasCheck: boolean): Reviewed {
  const notices = [...assessment.notices, ...comments.notices];
  return {
    kind: "reviewed",
    report: assessment.report,
    summary: summaryOf(assessment, notices),
    notices,
    uncommented: comments.uncommented,
    published: {
      check: hasCheck,
      comments: comments.posted,
      refused: isGitHubError(comments.failure, "refusal", 401, 403, 404),
    },
  };
}
