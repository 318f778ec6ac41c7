// How an attempt at a review ends, for the App, the Action and the CLI to act on.
import type { Finding, Report } from "../review/report.js";
import { isGitHubError } from "./api/github-error.js";
import type { Assessment } from "./assess.js";
import { placedAtHead } from "./publish/places.js";
import type { SyncResult } from "./publish/sync-comments.js";
import { summaryOf, titleOf } from "./text/summary.js";
import { type Waivers, withWaivers } from "./waivers/index.js";
import { whoAndWhy } from "./text/waiver.js";

export interface Reviewed {
  kind: "reviewed";
  /** Its conclusion is the gate's, so also `failure` if the change makes the configuration invalid. Accepted findings are among the silenced. */
  report: Report;
  /** The check's title, and its summary in Markdown. */
  title: string;
  summary: string;
  /** What else the author should know, written like `Finding.message`. */
  notices: string[];
  /** Errors and warnings that have no inline comment, each at a place that the head has. */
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

export function reviewedFrom(
  assessed: Assessment,
  waivers: Waivers,
  comments: SyncResult,
  hasCheck: boolean,
): Reviewed {
  const assessment = withWaivers(assessed, waivers);
  const { report } = assessment;
  const notices = [...assessment.notices, ...waivers.notices, ...comments.notices];
  const accepted = [...waivers.accepted].map(([{ rule, item, path, line, identity }, waiver]) => {
    return { rule, item, path, line, identity, by: `a waiver from ${whoAndWhy(waiver)}` };
  });
  return {
    kind: "reviewed",
    report: { ...report, silenced: [...report.silenced, ...accepted] },
    title: titleOf(assessment),
    summary: summaryOf(assessment, notices),
    notices,
    uncommented: comments.uncommented.map((finding) => placedAtHead(finding, assessment)),
    published: {
      check: hasCheck,
      comments: comments.posted,
      refused: isGitHubError(comments.failure, "refusal", 401, 403, 404),
    },
  };
}
