import { z } from "zod";
import { isGitHubError, unlessRefused } from "../api/github-error.js";
import type { RepositoryApi } from "../api/repository-api.js";
import { CHECK_NAME, encodeExternalId, type RunRecord, type Subject } from "../external-id.js";
import type { StopReason } from "../outcome.js";
import type { Account } from "../api/account.js";
import type { Annotation } from "./annotations.js";
import { type CheckRun, checkRunSchema, readCheckRuns, runsOf } from "../read/check-runs.js";

const ANNOTATIONS_A_REQUEST = 50;

export interface CheckResult {
  conclusion: "success" | "failure" | "cancelled";
  title: string;
  summary: string;
  annotations?: Annotation[];
  record?: RunRecord;
}

export const CANCELLED: Record<StopReason, CheckResult> = {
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
const REPLACED = cancelled("Interrupted", "This run was left unfinished. A newer one takes its place.");

function cancelled(title: string, summary: string): CheckResult {
  return { conclusion: "cancelled", title, summary };
}

/** Our check on one commit, for one pull request or merge group. */
export class Check {
  #run: CheckRun | undefined;
  #isRefused = false;

  constructor(
    private readonly api: RepositoryApi,
    private readonly self: Account,
    private readonly subject: Subject,
    readonly headSha: string,
  ) {}

  /** False until it is begun, and with a token that may not write checks. */
  get exists(): boolean {
    return this.#run !== undefined;
  }

  /** All our runs on the commit, those of other pull requests too. */
  readRuns(): Promise<CheckRun[]> {
    return readCheckRuns(this.api, this.self, this.headSha);
  }

  /** Adopts the run that an earlier attempt left open, or starts one. None is started once `signal` has aborted. */
  async begin(runs: readonly CheckRun[], signal?: AbortSignal): Promise<void> {
    const unfinished = this.#unfinished(runs);
    // Annotations cannot be taken back, and those of an earlier attempt may no longer hold.
    const adopted = unfinished.find((run) => run === runs[0] && run.annotationCount === 0);
    // These go first: GitHub takes the run completed last as the result.
    for (const stray of unfinished.filter((run) => run !== adopted)) {
      await this.#complete(stray, REPLACED);
    }
    this.#run = adopted ?? (await this.#create(signal));
    this.#isRefused = !this.#run;
  }

  async finish(result: CheckResult): Promise<void> {
    if (!this.#run && !this.#isRefused) {
      await this.begin(await this.readRuns());
    }
    if (!this.#run) {
      return;
    }
    try {
      await this.#complete(this.#run, result);
    } catch (error) {
      if (!isGitHubError(error, "refusal", 422) || !result.annotations?.length) {
        throw error;
      }
      // The summary has the findings too, so an annotation that GitHub will not take must not cost the verdict.
      await this.#complete(this.#run, { ...result, annotations: [] });
    }
  }

  /** Completes whatever is still open, and starts nothing. Gives the runs as they were before. */
  async close(result: CheckResult): Promise<CheckRun[]> {
    const runs = await this.readRuns();
    const unlisted = this.#run && !runs.some(({ id }) => id === this.#run?.id) ? [this.#run] : [];
    for (const run of [...unlisted, ...this.#unfinished(runs)]) {
      await this.#complete(run, result);
    }
    return runs;
  }

  #unfinished(runs: readonly CheckRun[]): CheckRun[] {
    return runsOf(this.subject, runs).filter(({ isCompleted }) => !isCompleted);
  }

  #create(signal?: AbortSignal): Promise<CheckRun | undefined> {
    const run = {
      name: CHECK_NAME,
      head_sha: this.headSha,
      external_id: encodeExternalId(this.subject),
      status: "in_progress",
    };
    const creation = this.api.retryingWrite(async (isRepeat) => {
      const [landed] = isRepeat ? this.#unfinished(await this.readRuns()) : [];
      // By now another process may have done the review, and a newer run would hide its verdict.
      signal?.throwIfAborted();
      return landed ?? this.api.write("POST", "/check-runs", run, checkRunSchema);
    });
    return unlessRefused(creation, 403, 404);
  }

  /** Annotations only ever add up, so each attempt goes on from the number that GitHub already has. */
  #complete(
    run: CheckRun,
    { conclusion, title, summary, annotations = [], record }: CheckResult,
  ): Promise<void> {
    const completion = {
      status: "completed",
      conclusion,
      external_id: encodeExternalId(this.subject, record),
    };
    return this.api.retryingWrite(async (isRepeat) => {
      const current = (isRepeat && (await this.readRuns()).find(({ id }) => id === run.id)) || run;
      if (current.isCompleted) {
        return;
      }
      const unsent = annotations.slice(current.annotationCount);
      do {
        const output = { title, summary, annotations: unsent.splice(0, ANNOTATIONS_A_REQUEST) };
        const update = { id: run.id, output, ...(unsent.length === 0 && completion) };
        await this.api.write("PATCH", "/check-runs/{id}", update, z.unknown());
      } while (unsent.length > 0);
    });
  }
}
