import { z } from "zod";
import { CHECK_NAME, decodeExternalId } from "../github/external-id.js";
import { type QueuedJob, type JobTarget, newJob } from "./queue/queued-job.js";

/** app.yml subscribes to these events and no others. */
export const handledEvents = [
  "pull_request.opened",
  "pull_request.reopened",
  "pull_request.synchronize",
  "pull_request.ready_for_review",
  "pull_request.converted_to_draft",
  "pull_request.edited",
  "pull_request.stacked",
  "pull_request.unlocked",
  "pull_request.closed",
  "check_run.rerequested",
  "check_suite.rerequested",
  "merge_group.checks_requested",
] as const;

export function isHandled(event: string, action: string | null | undefined): boolean {
  return (handledEvents as readonly string[]).includes(`${event}.${action}`);
}

const envelopeSchema = z.object({
  action: z.string(),
  installation: z.object({ id: z.int() }),
  repository: z.object({ id: z.int().optional(), name: z.string(), owner: z.object({ login: z.string() }) }),
});
const pullRequestSchema = z.object({
  pull_request: z.object({ number: z.int(), head: z.object({ sha: z.string() }) }),
  before: z.string().nullish(),
  changes: z.object({ base: z.unknown().optional() }).nullish(),
});
const checkRunSchema = z.object({
  check_run: z.object({ name: z.string(), head_sha: z.string(), external_id: z.string().nullish() }),
});
const checkSuiteSchema = z.object({ check_suite: z.object({ head_sha: z.string() }) });
const mergeGroupSchema = z.object({
  merge_group: z.object({ head_sha: z.string(), base_sha: z.string(), base_ref: z.string() }),
});

class PayloadError extends Error {
  override name = "PayloadError";
  /** The webhook's answer. */
  readonly status = 400;
}

export interface WebhookEvent {
  /** The delivery's GUID. */
  id: string;
  name: string;
  payload: unknown;
}

/** The job that a handled event asks for, if any. */
export function jobForEvent({ id, name, payload }: WebhookEvent): QueuedJob | undefined {
  const read = <T>(schema: z.ZodType<T>): T => {
    const { data, error } = schema.safeParse(payload);
    if (!error) {
      return data;
    }
    throw new PayloadError(`the ${name} payload has no valid ${error.issues[0]?.path.join(".")}`);
  };
  const { action, installation, repository } = read(envelopeSchema);
  const where = { owner: repository.owner.login, repo: repository.name };
  const job = (target: JobTarget, extras?: Partial<QueuedJob>): QueuedJob =>
    newJob({ installationId: installation.id, repositoryId: repository.id, delivery: id, target, ...extras });

  switch (name) {
    case "pull_request": {
      const { pull_request, before, changes } = read(pullRequestSchema);
      // Of all edits, only a new base branch changes what there is to review.
      if (action === "edited" && !changes?.base) {
        return undefined;
      }
      const { number, head } = pull_request;
      return job(
        { kind: "pull", ...where, number },
        before ? { knownHeads: [before, head.sha] } : { knownHeads: [head.sha], seenHeads: [head.sha] },
      );
    }
    case "check_run": {
      const run = read(checkRunSchema).check_run;
      if (run.name !== CHECK_NAME) {
        return undefined;
      }
      const subject = decodeExternalId(run.external_id)?.subject ?? { kind: "commit", headSha: run.head_sha };
      return job({ ...subject, ...where }, { force: true, knownHeads: [run.head_sha] });
    }
    case "check_suite":
      return job(
        { kind: "commit", ...where, headSha: read(checkSuiteSchema).check_suite.head_sha },
        { force: true },
      );
    case "merge_group": {
      const { head_sha, base_sha, base_ref } = read(mergeGroupSchema).merge_group;
      return job({ kind: "merge-group", ...where, headSha: head_sha, baseSha: base_sha, baseRef: base_ref });
    }
    default:
      return undefined;
  }
}
