// One attempt at reviewing and publishing, from reading the pull request to completing the check, and what is
// written instead when the attempt is stopped or fails.
import { ReviewError } from "../review/review-error.js";
import { GitHubError, isGitHubError } from "./api/github-error.js";
import { RepositoryApi } from "./api/repository-api.js";
import { assess } from "./assess.js";
import type { ScopedCache } from "./blob-cache.js";
import { encodeExternalId } from "./external-id.js";
import { type ReviewOutcome, reviewedFrom, type StopReason } from "./outcome.js";
import { annotationsOf } from "./publish/annotations.js";
import type { CheckRun } from "./publish/check-runs.js";
import { Check, type CheckResult } from "./publish/check.js";
import { syncComments } from "./publish/sync-comments.js";
import { readTwins, type Twin, withWorstVerdict } from "./publish/twins.js";
import { InvalidConfigError } from "./read/config.js";
import { type Proposal, PullChanged, readProposal } from "./read/proposal.js";
import { cacheOf, type GitHubReviewOptions } from "./review-options.js";
import { quote } from "./text/markdown.js";
import { notDoneSummary, titleOf } from "./text/summary.js";
import { digestOfInputs, isUpToDate } from "./up-to-date.js";

const WAIT_AFTER_FAULT_MS = 2000;

const CANCELLED: Record<StopReason, CheckResult> = {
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

export class ReviewAttempt {
  readonly #api: RepositoryApi;
  /** For the check, which must be closed after an abort too. */
  readonly #unabortableApi: RepositoryApi;
  readonly #cache: ScopedCache;
  #check: Check | undefined;

  constructor(private readonly options: GitHubReviewOptions) {
    this.#api = new RepositoryApi(options);
    this.#unabortableApi = new RepositoryApi({ ...options, signal: undefined });
    this.#cache = cacheOf(options);
  }

  async run(): Promise<ReviewOutcome> {
    const { signal, lastAttempt } = this.options;
    try {
      return await this.#reviewIfNeeded();
    } catch (error) {
      if (signal?.aborted || error instanceof PullChanged) {
        return this.#cancel(error);
      }
      return (lastAttempt ? undefined : retryOutcomeOf(error)) ?? this.#giveUp(error);
    }
  }

  async #reviewIfNeeded(): Promise<ReviewOutcome> {
    const { target, mayBeStale, waitsForNewHead, onProposal, force } = this.options;
    const proposal = await readProposal(this.#api, target, mayBeStale);
    const { headSha, pull } = proposal;
    if (waitsForNewHead && pull && mayBeStale?.(headSha)) {
      const cause = "GitHub still gives the head from before the push";
      return { kind: "retry", afterMs: WAIT_AFTER_FAULT_MS, rateLimited: false, cause };
    }
    if (headSha !== (target.headSha ?? headSha)) {
      throw new PullChanged("superseded");
    }
    onProposal?.(proposal);
    await this.#leaveEarlierHeads(headSha);
    const check = (this.#check = this.#checkOn(headSha));
    if (pull && !pull.isOpen) {
      throw new PullChanged("closed");
    }
    const runs = await check.readRuns();
    if (!force && (await this.#isUpToDate(proposal, runs))) {
      return { kind: "unchanged" };
    }
    this.#remember(headSha, "begun");
    await check.begin(runs, this.options.signal);
    return this.#review(proposal, check);
  }

  async #isUpToDate(proposal: Proposal, runs: CheckRun[]): Promise<boolean> {
    const { target: subject, self, onlyToRestate, knownHeads = [] } = this.options;
    const twins = await readTwins(this.#api, subject, proposal.headSha, runs);
    const hadOtherHead = knownHeads.some((sha) => sha !== proposal.headSha);
    if (
      !(await isUpToDate(this.#api, self, { subject, proposal, runs, twins, hadOtherHead, onlyToRestate }))
    ) {
      return false;
    }
    // A twin's review may have looked for others before our verdict was there.
    await this.#notify(
      twins.filter(({ isUnderReview }) => isUnderReview),
      proposal.headSha,
    );
    return true;
  }

  async #review(proposal: Proposal, check: Check): Promise<ReviewOutcome> {
    const { self, lastAttempt, signal } = this.options;
    const assessment = await assess(this.#api, this.#cache, proposal, this.options);
    const syncOptions = { login: self.login, hasCheck: check.exists, lastAttempt };
    const comments = await syncComments(this.#api, proposal, assessment, syncOptions);
    const outcome = reviewedFrom(assessment, comments, check.exists);
    const twins = check.exists ? await this.#readTwins(check) : [];
    signal?.throwIfAborted();
    const result = {
      conclusion: outcome.report.conclusion,
      title: titleOf(assessment),
      summary: outcome.summary,
      annotations: annotationsOf(assessment.configProblems, outcome.uncommented),
      // Without a record the review does not count as done, so a redelivery or recovery tries the comments again.
      record: comments.failure ? {} : { inputs: digestOfInputs(proposal), comments: comments.digest },
    };
    await check.finish(withWorstVerdict(result, twins));
    if (result.conclusion === "success" && twins.length === 0 && this.#isLatest(proposal.headSha, "begun")) {
      this.#remember(proposal.headSha, "passed");
    }
    await this.#notify(twins, proposal.headSha);
    return outcome;
  }

  async #cancel(error: unknown): Promise<ReviewOutcome> {
    const { signal } = this.options;
    const reason: unknown = error instanceof PullChanged ? error.how : signal?.reason;
    const kind = reason === "closed" ? "closed" : "superseded";
    try {
      if (this.#check) {
        await this.#leave(this.#check, CANCELLED[reason === "shutdown" ? reason : kind]);
      }
    } catch (closing) {
      // After an abort, the job that follows closes the run.
      if (!signal?.aborted) {
        return retryOutcomeOf(closing) ?? { kind };
      }
    }
    return { kind };
  }

  async #giveUp(error: unknown): Promise<ReviewOutcome> {
    const failure = { cause: causeOf(error), ...(!isExpected(error) && { internalError: error }) };
    const summary =
      error instanceof InvalidConfigError
        ? notDoneSummary(error.summary, error.details)
        : notDoneSummary(failure.cause, []);
    const headSha = this.options.target.headSha ?? this.options.knownHeads?.at(-1);
    const check = this.#check ?? (headSha ? this.#checkOn(headSha) : undefined);
    try {
      if (check) {
        this.#remember(check.headSha, "begun");
        await check.finish({ conclusion: "failure", title: "The review could not be done", summary });
        await this.#notify(await this.#readTwins(check), check.headSha);
      }
    } catch (reporting) {
      const retry = retryOutcomeOf(reporting);
      if (retry) {
        return { ...retry, ...failure };
      }
    }
    return { kind: "failed", ...failure };
  }

  async #leaveEarlierHeads(headSha: string): Promise<void> {
    for (const sha of new Set(this.options.knownHeads)) {
      if (sha === headSha || this.#isLatest(sha, "passed")) {
        continue;
      }
      try {
        await this.#leave(this.#checkOn(sha), CANCELLED.superseded);
      } catch (error) {
        if (!isGitHubError(error, "refusal") && !this.options.lastAttempt) {
          throw error;
        }
      }
    }
  }

  /** Gives a commit up: our open runs on it are closed, and its twins get their own verdict back. */
  async #leave(check: Check, result: CheckResult): Promise<void> {
    const runs = await check.close(result);
    await this.#notify(await this.#readTwins(check, runs), check.headSha);
  }

  async #readTwins(check: Check, runs?: CheckRun[]): Promise<Twin[]> {
    const { target } = this.options;
    if (target.kind !== "pull") {
      return [];
    }
    return readTwins(this.#unabortableApi, target, check.headSha, runs ?? (await check.readRuns()));
  }

  async #notify(twins: readonly Twin[], headSha: string): Promise<void> {
    for (const { number } of twins) {
      await this.options.onTwin?.(number, headSha);
    }
  }

  /**
   * A head that passed, with no twin's review since its own began, leaves nothing to close or restate. Remembering
   * that saves the next push a request.
   */
  #remember(headSha: string, step: "begun" | "passed"): void {
    this.#cache.set(`check:${headSha}`, Buffer.from(`${step} ${encodeExternalId(this.options.target)}`));
  }

  #isLatest(headSha: string, step: "begun" | "passed"): boolean {
    const latest = new TextDecoder().decode(this.#cache.get(`check:${headSha}`));
    return latest === `${step} ${encodeExternalId(this.options.target)}`;
  }

  #checkOn(headSha: string): Check {
    return new Check(this.#unabortableApi, this.options.self, this.options.target, headSha);
  }
}

function retryOutcomeOf(error: unknown): Extract<ReviewOutcome, { kind: "retry" }> | undefined {
  if (!(error instanceof GitHubError) || error.kind === "refusal") {
    return undefined;
  }
  const afterMs = error.waitMs ?? WAIT_AFTER_FAULT_MS;
  return { kind: "retry", afterMs, rateLimited: error.kind === "rate-limit", cause: error.message };
}

function cancelled(title: string, summary: string): CheckResult {
  return { conclusion: "cancelled", title, summary };
}

function isExpected(error: unknown): error is Error {
  return error instanceof GitHubError || error instanceof ReviewError;
}

function causeOf(error: unknown): string {
  return isExpected(error) ? error.message : `impl-review failed with ${quote(String(error))}`;
}
