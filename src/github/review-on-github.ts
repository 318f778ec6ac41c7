import { ReviewError } from "../review/review-error.js";
import type { Finding, Report } from "../review/report.js";
import { GitHubError, isGitHubError } from "./api/github-error.js";
import { RepositoryApi, type ApiOptions } from "./api/repository-api.js";
import { assess, type Assessment, type EngineOptions } from "./assess.js";
import { BlobCache, type ScopedCache } from "./blob-cache.js";
import { encodeExternalId, type Subject } from "./external-id.js";
import { annotationsOf } from "./publish/annotations.js";
import { Check, type CheckResult, type Self } from "./publish/check.js";
import { converse, Overtaken, withoutComments, type Conversation } from "./publish/conversation.js";
import { InvalidConfigError } from "./read/config.js";
import { readProposal } from "./read/proposal.js";
import { quote } from "./text/markdown.js";
import { digestOf } from "./text/marker.js";
import { notDoneSummary, summaryOf, titleOf } from "./text/summary.js";

export type ReviewTarget = { owner: string; repo: string } & Subject;

export interface PreviewOptions extends ApiOptions, EngineOptions {
  target: ReviewTarget;
  /** Used only together with `cacheScope`. */
  blobCache?: BlobCache;
}

export interface GitHubReviewOptions extends PreviewOptions {
  self: Self;
  /** A Re-run: review even if this head and base have our completed check. */
  force?: boolean;
  /** Gives up in the check, where otherwise the outcome would be `retry`. It still is, if that fails too. */
  lastAttempt?: boolean;
  /** The heads that the events named, oldest first. Runs left open on the earlier ones are closed. */
  knownHeads?: readonly string[];
  /** Tells what is being reviewed, so that the caller can abort once that is out of date. */
  onPull?: (pull: { headSha: string; baseRef: string; draft: boolean }) => void;
}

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

export type Outcome =
  | Reviewed
  | { kind: "unchanged" | "closed" | "superseded" }
  | { kind: "failed"; cause: string }
  | { kind: "retry"; afterMs: number; rateLimited: boolean; cause: string };

const WAIT_AFTER_FAULT_MS = 2000;

const CANCELLED = {
  superseded: cancelled(
    "Superseded",
    "The pull request changed before this review finished. The newer state gets its own.",
  ),
  closed: cancelled("Pull request closed", "The pull request was closed before this review finished."),
  shutdown: cancelled(
    "Interrupted",
    "The server stopped before this review finished. Press **Re-run** if no new run starts.",
  ),
};

/** Reviews without writing anything. Rejects with a `ReviewError` if the review cannot be done. */
export async function previewOnGitHub(options: PreviewOptions): Promise<Reviewed> {
  const api = new RepositoryApi(options);
  try {
    const assessment = await assess(api, cacheOf(options), await readProposal(api, options.target), options);
    return reviewed(assessment, withoutComments(assessment), false);
  } catch (error) {
    throw error instanceof GitHubError ? new ReviewError(error.message, { cause: error }) : error;
  }
}

/** Reviews and publishes. It never rejects, and it converges: a second call finishes what the first left undone. */
export function reviewOnGitHub(options: GitHubReviewOptions): Promise<Outcome> {
  const attempt = new Attempt(options);
  return attempt.run().catch((error: unknown) => attempt.windUp(error));
}

class Attempt {
  #check: Check | undefined;
  readonly #cache: ScopedCache;

  constructor(private readonly options: GitHubReviewOptions) {
    this.#cache = cacheOf(options);
  }

  async run(): Promise<Outcome> {
    const { target, self, force, lastAttempt, onPull, signal } = this.options;
    const api = new RepositoryApi(this.options);
    const proposal = await readProposal(api, target);
    const { headSha, baseRef, baseSha, pull } = proposal;
    if (pull) {
      onPull?.({ headSha, baseRef, draft: pull.draft });
    }
    await this.#closeEarlierChecks(headSha);
    const check = (this.#check = this.#checkOn(headSha));
    if (pull && !pull.isOpen) {
      throw new Overtaken("closed");
    }

    const digest = digestOf([baseRef, baseSha, pull?.draft]);
    if ((await check.begin(force ? undefined : digest)) === "already-done") {
      return { kind: "unchanged" };
    }
    this.#cache.set(this.#settledKey(headSha), Uint8Array.of(0));
    const assessment = await assess(api, this.#cache, proposal, this.options);
    const conversation = await converse(api, proposal, assessment, {
      ...self,
      hasCheck: check.exists,
      lastAttempt,
    });
    const outcome = reviewed(assessment, conversation, check.exists);
    signal?.throwIfAborted();
    await check.finish({
      conclusion: outcome.report.conclusion,
      title: titleOf(assessment),
      summary: outcome.summary,
      annotations: annotationsOf(assessment.configProblems, outcome.uncommented),
      // After a fault, a redelivery may still get the comments through.
      digest: conversation.failure && conversation.failure.kind !== "refusal" ? undefined : digest,
    });
    this.#cache.set(this.#settledKey(headSha), Uint8Array.of(1));
    return outcome;
  }

  async windUp(error: unknown): Promise<Outcome> {
    const { signal, lastAttempt } = this.options;
    if (!signal?.aborted && !(error instanceof Overtaken)) {
      return (lastAttempt ? undefined : retryAfter(error)) ?? this.#giveUp(error);
    }
    const kind = error instanceof Overtaken ? error.how : "superseded";
    try {
      await this.#check?.close(CANCELLED[signal?.reason === "shutdown" ? "shutdown" : kind]);
    } catch (closing) {
      // After an abort, the job that follows closes the run.
      if (!signal?.aborted) {
        return retryAfter(closing) ?? { kind };
      }
    }
    return { kind };
  }

  async #giveUp(error: unknown): Promise<Outcome> {
    const cause = causeOf(error);
    const summary =
      error instanceof InvalidConfigError
        ? notDoneSummary(error.summary, error.details)
        : notDoneSummary(cause, []);
    const { target, knownHeads } = this.options;
    const headSha = target.kind === "merge-group" ? target.headSha : knownHeads?.at(-1);
    const check = this.#check ?? (headSha ? this.#checkOn(headSha) : undefined);
    try {
      await check?.finish({ conclusion: "failure", title: "The review could not be done", summary });
    } catch (reporting) {
      return retryAfter(reporting, cause) ?? { kind: "failed", cause };
    }
    return { kind: "failed", cause };
  }

  async #closeEarlierChecks(headSha: string): Promise<void> {
    for (const sha of new Set(this.options.knownHeads)) {
      if (sha === headSha || this.#cache.get(this.#settledKey(sha))?.[0]) {
        continue;
      }
      try {
        await this.#checkOn(sha).close(CANCELLED.superseded);
      } catch (error) {
        if (!isGitHubError(error, "refusal") && !this.options.lastAttempt) {
          throw error;
        }
      }
    }
  }

  /** Remembering that a head's check was completed saves the next push a request. */
  #settledKey(headSha: string): string {
    return `settled:${encodeExternalId(this.options.target)}:${headSha}`;
  }

  /** Without the signal, as a check must be closed after an abort too. */
  #checkOn(headSha: string): Check {
    const { self, target } = this.options;
    return new Check(new RepositoryApi({ ...this.options, signal: undefined }), self, target, headSha);
  }
}

function cacheOf({ blobCache, cacheScope, target }: PreviewOptions): ScopedCache {
  if (!blobCache || cacheScope === undefined) {
    return new BlobCache().scoped();
  }
  return blobCache.scoped(cacheScope, target.owner, target.repo);
}

function reviewed(assessment: Assessment, conversation: Conversation, hasCheck: boolean): Reviewed {
  const notices = [...assessment.notices, ...conversation.notices];
  return {
    kind: "reviewed",
    report: assessment.report,
    summary: summaryOf(assessment, notices),
    notices,
    uncommented: conversation.uncommented,
    published: {
      check: hasCheck,
      comments: conversation.posted,
      refused: isGitHubError(conversation.failure, "refusal", 401, 403, 404),
    },
  };
}

function retryAfter(error: unknown, cause = causeOf(error)): Outcome | undefined {
  if (!(error instanceof GitHubError) || error.kind === "refusal") {
    return undefined;
  }
  const afterMs = error.waitMs ?? WAIT_AFTER_FAULT_MS;
  return { kind: "retry", afterMs, rateLimited: error.kind === "rate-limit", cause };
}

function cancelled(title: string, summary: string): CheckResult {
  return { conclusion: "cancelled", title, summary };
}

function causeOf(error: unknown): string {
  if (error instanceof GitHubError || error instanceof ReviewError) {
    return error.message;
  }
  return `impl-review failed with ${quote(String(error))}`;
}
