import { z } from "zod";

const repository = { owner: z.string(), repo: z.string() };

const targetSchema = z.discriminatedUnion("kind", [
  z.object({ kind: z.literal("pull"), ...repository, number: z.int() }),
  z.object({
    kind: z.literal("merge-group"),
    ...repository,
    headSha: z.string(),
    baseSha: z.string(),
    baseRef: z.string(),
  }),
  // A Re-run whose payload names only the commit. The job finds out what to review.
  z.object({ kind: z.literal("commit"), ...repository, headSha: z.string() }),
]);

/** Jobs outlive a deployment in Redis. Add optional fields freely; anything else needs a new version. */
export const jobSchema = z.object({
  version: z.literal(1),
  installationId: z.int(),
  target: targetSchema,
  /** The webhook delivery that asked for it, or `recovery`. */
  delivery: z.string(),
  /** A Re-run: review even if the head has a completed check. */
  force: z.boolean(),
  /** The heads that its events named, oldest first. One that was replaced may still have a check in progress. */
  knownHeads: z.array(z.string()),
  /** Starts at 1. */
  attempt: z.int(),
});

/** A wake-up, not a snapshot: whatever the event said, the pull request is read again when the job runs. */
export type Job = z.infer<typeof jobSchema>;
export type JobTarget = Job["target"];

const HEADS_KEPT = 10;

export function newJob(
  fields: Pick<Job, "installationId" | "target" | "delivery"> & Partial<Pick<Job, "force" | "knownHeads">>,
): Job {
  return { version: 1, force: false, knownHeads: [], attempt: 1, ...fields };
}

/** Jobs with one key never run at the same time. */
export function jobKey({ target }: Job): string {
  const subject = target.kind === "pull" ? target.number : `${target.kind}/${target.headSha}`;
  return `${target.owner}/${target.repo}#${subject}`.toLowerCase();
}

/** One job that does the work of both. */
export function mergeJobs(older: Job, newer: Job): Job {
  const olderHeads = older.knownHeads.filter((head) => !newer.knownHeads.includes(head));
  return {
    ...newer,
    force: older.force || newer.force,
    knownHeads: [...olderHeads, ...newer.knownHeads].slice(-HEADS_KEPT),
  };
}
