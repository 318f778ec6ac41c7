// One attempt at reviewing and publishing, from reading the pull request to completing the check, and what is
// written instead when the attempt is stopped or fails.
import { setTimeout as sleep } from "node:timers/promises";
import { ReviewError } from "../review/review-error.js";
import { GitHubError, isGitHubError } from "./api/github-error.js";
import { isWorthWaitingFor, LONGEST_WAIT_MS } from "./api/patience.js";
import { RepositoryApi } from "./api/repository-api.js";
import { assess, type Assessment } from "./assess.js";
import type { ScopedCache } from "./blob-cache.js";
import { encodeExternalId } from "./external-id.js";
import { type ReviewOutcome, reviewedFrom } from "./outcome.js";
import { annotationsOf } from "./publish/annotations.js";
import type { CheckRun } from "./read/check-runs.js";
import { CANCELLED, Check, type CheckResult } from "./publish/check.js";
import { syncComments } from "./publish/sync-comments.js";
import { readTwins, type Twin, withWorstVerdict } from "./publish/twins.js";
import { InvalidConfigError } from "./read/config.js";
import { type Proposal, PullChanged, readProposal } from "./read/proposal.js";
import { cacheOf, type GitHubReviewOptions } from "./review-options.js";
import { quote } from "./text/markdown.js";
import { notDoneSummary } from "./text/summary.js";
import { isUpToDate, recordOfInputs } from "./up-to-date.js";
import { readWaivers } from "./waivers/index.js";

const WAIT_AFTER_FAULT_MS = 2000;

export class ReviewAttempt {
  readonly #api: RepositoryApi;
  /** For the check, which must be closed after an abort too. */
  readonly #unabortableApi: RepositoryApi;
  readonly #cache: ScopedCache;
  #check: Check | undefined;
  #waitsLeft: readonly number[];

  constructor(private readonly options: GitHubReviewOptions) {
    this.#api = new RepositoryApi(options);
    this.#unabortableApi = new RepositoryApi({ ...options, signal: undefined });
    this.#cache = cacheOf(options);
    this.#waitsLeft = options.waitsMs ?? [];
  }

  async run(): Promise<ReviewOutcome> {
    const outcome = await this.#runOnce();
    const [waitMs, ...later] = this.#waitsLeft;
    if (outcome.kind !== "retry" || waitMs === undefined || outcome.afterMs > LONGEST_WAIT_MS) {
      return outcome;
    }
    this.#waitsLeft = later;
    return sleep(Math.max(waitMs, outcome.afterMs), undefined, { signal: this.options.signal }).then(
      () => this.run(),
      (error: unknown) => this.#cancel(error),
    );
  }

  /** Whether another attempt may get past this error, and will be made. */
  #willRetry(error: unknown): boolean {
    const isPatient = this.#waitsLeft.length > 0 && isWorthWaitingFor(error);
    return retryOutcomeOf(error) !== undefined && (isPatient || !this.options.lastAttempt);
  }

  /** Gives an error of GitHub's that the review has to live with, and throws any other. */
  readonly #tolerated = (error: unknown): GitHubError => {
    if (error instanceof GitHubError && !this.#willRetry(error)) {
      return error;
    }
    throw error;
  };

  async #runOnce(): Promise<ReviewOutcome> {
    const { signal } = this.options;
    try {
      return await this.#reviewIfNeeded();
    } catch (error) {
      if (signal?.aborted || error instanceof PullChanged) {
        return this.#cancel(error);
      }
      return (this.#willRetry(error) ? retryOutcomeOf(error) : undefined) ?? this.#giveUp(error);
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
    const {
      target: subject,
      self,
      onlyToRestate,
      wasAnswered,
      labellings = [],
      knownHeads = [],
    } = this.options;
    const twins = await readTwins(this.#api, subject, proposal.headSha, runs);
    const hadOtherHead = knownHeads.some((sha) => sha !== proposal.headSha);
    const told = { hadOtherHead, wasAnswered, wasLabelled: labellings.length > 0, onlyToRestate };
    if (!(await isUpToDate(this.#api, self, { subject, proposal, runs, twins, ...told }))) {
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
    const { self, labellings, signal } = this.options;
    const tolerated = this.#tolerated;
    const reassess = (state: Proposal): Promise<Assessment> =>
      assess(this.#api, this.#cache, state, this.options);
    const assessment = await reassess(proposal);
    const waivers = await readWaivers(this.#api, proposal, assessment, {
      self,
      labellings,
      tolerated,
      reassess,
    });
    const syncOptions = { self, waivers, hasCheck: check.exists, tolerated };
    const comments = await syncComments(this.#api, proposal, assessment, syncOptions);
    const outcome = reviewedFrom(assessment, waivers, comments, check.exists);
    const twins = check.exists ? await this.#readTwins(check) : [];
    signal?.throwIfAborted();
    const result = {
      conclusion: outcome.report.conclusion,
      title: outcome.title,
      summary: outcome.summary,
      annotations: annotationsOf(assessment.configProblems, outcome.uncommented),
      // Without a record the review does not count as done, so a redelivery or recovery tries the comments again.
      record:
        comments.failure || waivers.isIncomplete
          ? {}
          : { ...recordOfInputs(proposal, assessment), ...comments.digests },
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

function isExpected(error: unknown): error is Error {
  return error instanceof GitHubError || error instanceof ReviewError;
}

function causeOf(error: unknown): string {
  return isExpected(error) ? error.message : `impl-review failed with ${quote(String(error))}`;
}
