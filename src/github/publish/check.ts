import { z } from "zod";
import { isGitHubError, unlessRefused } from "../api/github-error.js";
import type { RepositoryApi } from "../api/repository-api.js";
import { CHECK_NAME, encodeExternalId, type Subject } from "../external-id.js";
import type { Annotation } from "./annotations.js";

const ANNOTATIONS_A_REQUEST = 50;

export interface Self {
  /** As REST gives it: `slug[bot]` for an app. */
  login: string;
  appId?: number;
}

export interface CheckResult {
  conclusion: "success" | "failure" | "cancelled";
  title: string;
  summary: string;
  annotations?: Annotation[];
  /** Marks a review that was done in full, and need not be repeated while this stays the same. */
  digest?: string;
}

const runSchema = z.object({
  id: z.number(),
  status: z.string(),
  external_id: z.string().nullish(),
  app: z.object({ id: z.number(), slug: z.string().optional() }).nullish(),
  output: z.object({ annotations_count: z.number().optional() }).nullish(),
});
const runsSchema = z.object({ check_runs: z.array(runSchema) }).transform(({ check_runs }) => check_runs);
type Run = z.infer<typeof runSchema>;

const INTERRUPTED: CheckResult = {
  conclusion: "cancelled",
  title: "Interrupted",
  summary: "This run was left unfinished. A newer one takes its place.",
};

/** Our check on one commit, for one pull request or merge group. */
export class Check {
  #run: Run | undefined;
  #isRefused = false;

  constructor(
    private readonly api: RepositoryApi,
    private readonly self: Self,
    private readonly subject: Subject,
    readonly headSha: string,
  ) {}

  /** False until it is begun, and with a token that may not write checks. */
  get exists(): boolean {
    return this.#run !== undefined;
  }

  /** Adopts the run that an earlier attempt left open, or starts one, unless the newest is complete with `digest`. */
  async begin(digest?: string): Promise<"begun" | "already-done"> {
    const runs = await this.#ownRuns();
    const [newest] = runs;
    const unfinished = runs.filter(isUnfinished);
    const isDone = digest && newest?.external_id === encodeExternalId(this.subject, digest);
    if (isDone && unfinished.length === 0) {
      return "already-done";
    }
    // These go first: GitHub takes the run completed last as the result.
    for (const stray of unfinished.filter((run) => run !== newest)) {
      await this.#complete(stray, INTERRUPTED);
    }
    this.#run = unfinished.find((run) => run === newest) ?? (await this.#create());
    this.#isRefused = !this.#run;
    return "begun";
  }

  async finish(result: CheckResult): Promise<void> {
    if (!this.#run && !this.#isRefused) {
      await this.begin();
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

  /** Completes whatever is still open, and starts nothing. */
  async close(result: CheckResult): Promise<void> {
    const runs = this.#run ? [this.#run] : (await this.#ownRuns()).filter(isUnfinished);
    for (const run of runs) {
      await this.#complete(run, result);
    }
  }

  /** Newest first. Another pull request with the same head has runs of its own. */
  async #ownRuns(): Promise<Run[]> {
    const { appId, login } = this.self;
    const query = { sha: this.headSha, check_name: CHECK_NAME, filter: "all" };
    const runs = await unlessRefused(
      this.api.readPages("/commits/{sha}/check-runs", query, runsSchema),
      403,
      404,
      422,
    );
    return (runs ?? [])
      .filter(({ app }) => !app || app.id === appId || `${app.slug}[bot]` === login)
      .filter(({ external_id }) => `${external_id}:`.startsWith(`${encodeExternalId(this.subject)}:`))
      .sort((left, right) => right.id - left.id);
  }

  #create(): Promise<Run | undefined> {
    const run = {
      name: CHECK_NAME,
      head_sha: this.headSha,
      external_id: encodeExternalId(this.subject),
      status: "in_progress",
    };
    const creation = this.api.retryingWrite(async (isRepeat) => {
      const landed = isRepeat ? (await this.#ownRuns()).find(isUnfinished) : undefined;
      return landed ?? this.api.write("POST", "/check-runs", run, runSchema);
    });
    return unlessRefused(creation, 403, 404);
  }

  /** Annotations only ever add up, so each attempt goes on from the number that GitHub already has. */
  #complete(run: Run, { conclusion, title, summary, annotations = [], digest }: CheckResult): Promise<void> {
    const completion = {
      status: "completed",
      conclusion,
      external_id: encodeExternalId(this.subject, digest),
    };
    return this.api.retryingWrite(async (isRepeat) => {
      const current = (isRepeat && (await this.#ownRuns()).find(({ id }) => id === run.id)) || run;
      if (!isUnfinished(current)) {
        return;
      }
      const unsent = annotations.slice(current.output?.annotations_count ?? 0);
      do {
        const output = { title, summary, annotations: unsent.splice(0, ANNOTATIONS_A_REQUEST) };
        const update = { id: run.id, output, ...(unsent.length === 0 && completion) };
        await this.api.write("PATCH", "/check-runs/{id}", update, z.unknown());
      } while (unsent.length > 0);
    });
  }
}

function isUnfinished({ status }: Run): boolean {
  return status !== "completed";
}
