import { z } from "zod";
import { CHECK_NAME, decodeExternalId, queuedPullNumber } from "../github/external-id.js";
import { authorSchema, isBot } from "../github/api/account.js";
import { labellingsIn } from "../github/read/labelling.js";
import { parseMarker } from "../github/text/marker.js";
import { commandIn } from "../github/text/command.js";
import { type QueuedJob, type JobTarget, newJob } from "./queue/queued-job.js";

/** app.yml subscribes to these events and no others. */
export const handledEvents = [
  "pull_request.opened",
  "pull_request.reopened",
  "pull_request.synchronize",
  "pull_request.ready_for_review",
  "pull_request.converted_to_draft",
  "pull_request.edited",
  "pull_request.labeled",
  "pull_request.unlabeled",
  "pull_request.stacked",
  "pull_request.unlocked",
  "pull_request.closed",
  "pull_request_review_comment.created",
  "pull_request_review_comment.edited",
  "pull_request_review_comment.deleted",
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
  changes: z.object({ base: z.unknown().optional(), title: z.unknown().optional() }).nullish(),
});
const reviewCommentSchema = z.object({
  pull_request: pullRequestSchema.shape.pull_request,
  comment: z.object({ body: z.string(), in_reply_to_id: z.unknown().optional() }),
  changes: z.object({ body: z.object({ from: z.string() }).optional() }).nullish(),
  sender: authorSchema,
});
const checkRunSchema = z.object({
  check_run: z.object({ name: z.string(), head_sha: z.string(), external_id: z.string().nullish() }),
});
const checkSuiteSchema = z.object({ check_suite: z.object({ head_sha: z.string() }) });
const mergeGroupSchema = z.object({
  merge_group: z.object({
    head_sha: z.string(),
    base_sha: z.string(),
    base_ref: z.string(),
    head_ref: z.string().optional(),
  }),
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
      if (action === "edited" && !changes?.base && !changes?.title) {
        return undefined;
      }
      const { number, head } = pull_request;
      return job(
        { kind: "pull", ...where, number },
        {
          ...(before
            ? { knownHeads: [before, head.sha] }
            : { knownHeads: [head.sha], seenHeads: [head.sha] }),
          labellings: labellingsIn(payload),
        },
      );
    }
    case "pull_request_review_comment": {
      const { pull_request, comment, changes, sender } = read(reviewCommentSchema);
      const bodies = [comment.body, changes?.body?.from ?? ""];
      // A waiver also ends when a person deletes its thread's first comment.
      const bearsOnWaiver = comment.in_reply_to_id
        ? bodies.some(commandIn)
        : action === "deleted" && !isBot(sender) && parseMarker(comment.body);
      const { number, head } = pull_request;
      const extras = { wasAnswered: true, knownHeads: [head.sha], seenHeads: [head.sha] };
      return bearsOnWaiver ? job({ kind: "pull", ...where, number }, extras) : undefined;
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
      const { head_sha, base_sha, base_ref, head_ref } = read(mergeGroupSchema).merge_group;
      const group = { headSha: head_sha, baseSha: base_sha, baseRef: base_ref };
      return job({ kind: "merge-group", ...where, ...group, pullNumber: queuedPullNumber(head_ref) });
    }
    default:
      return undefined;
  }
}
