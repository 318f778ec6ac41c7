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
    pullNumber: z.int().optional(),
  }),
  // A Re-run whose payload names only the commit. The job finds out what to review.
  z.object({ kind: z.literal("commit"), ...repository, headSha: z.string() }),
]);

/** Jobs outlive a deployment in Redis. Add optional fields freely; anything else needs a new version. */
export const jobSchema = z.object({
  version: z.literal(1),
  installationId: z.int(),
  /** Unlike the name, it survives a rename. A job from version 0.1.0 has none. */
  repositoryId: z.int().optional(),
  target: targetSchema,
  /** The webhook delivery that asked for it, or `recovery`. */
  delivery: z.string(),
  /** A Re-run: review even if the head has a completed check. */
  force: z.boolean(),
  /** The heads that its events named, oldest first. One that was replaced may still have a check in progress. */
  knownHeads: z.array(z.string()),
  /** Those of them that a push replaced. Default: all but the last. */
  replacedHeads: z.array(z.string()).optional(),
  /** Those of them that were seen to be the head, where it is not known which they replaced. */
  seenHeads: z.array(z.string()).optional(),
  /** Asked for by a pull request with the same head: review only if the commit shows the wrong verdict. */
  onlyToRestate: z.boolean().optional(),
  /** A command in a thread came, went or was edited. */
  wasAnswered: z.boolean().optional(),
  /** The labels that were set, each with the head at that time, which only its webhook tells. */
  labellings: z
    .array(z.object({ label: z.string(), headSha: z.string(), at: z.number().optional() }))
    .optional(),
  /** Starts at 1. */
  attempt: z.int(),
});

/** It only names what to look at: whatever the event said, the pull request is read again when the job runs. */
export type QueuedJob = z.infer<typeof jobSchema>;
export type JobTarget = QueuedJob["target"];

const HEADS_KEPT = 10;
const LABELLINGS_KEPT = 20;

export function newJob(
  fields: Pick<QueuedJob, "installationId" | "target" | "delivery"> &
    Partial<Omit<QueuedJob, "version" | "attempt">>,
): QueuedJob {
  return { version: 1, force: false, knownHeads: [], attempt: 1, ...fields };
}

/** Jobs with one key never run at the same time. */
export function jobKey(job: QueuedJob): string {
  return job.repositoryId === undefined ? jobName(job) : `${job.repositoryId}#${subjectOf(job)}`;
}

/** For people to read, and the key of a job without a repository id. */
export function jobName(job: QueuedJob): string {
  return `${job.target.owner}/${job.target.repo}#${subjectOf(job)}`.toLowerCase();
}

/** One job that does the work of both. */
export function mergeJobs(older: QueuedJob, newer: QueuedJob): QueuedJob {
  const joined = (earlier: string[], later: string[]): string[] =>
    [...earlier.filter((head) => !later.includes(head)), ...later].slice(-HEADS_KEPT);
  const labellings = [...(older.labellings ?? []), ...(newer.labellings ?? [])];
  return {
    ...newer,
    force: older.force || newer.force,
    knownHeads: joined(older.knownHeads, newer.knownHeads),
    seenHeads: joined(older.seenHeads ?? [], newer.seenHeads ?? []),
    onlyToRestate: older.onlyToRestate && newer.onlyToRestate,
    wasAnswered: older.wasAnswered || newer.wasAnswered,
    labellings: labellings.length > 0 ? labellings.slice(-LABELLINGS_KEPT) : undefined,
    replacedHeads: joined(replacedHeadsOf(older), replacedHeadsOf(newer)),
  };
}

/** Whether GitHub may be giving the head from before a push that the job knows of. */
export function mayBeStale(job: QueuedJob, headSha: string): boolean {
  // Events come out of order, so one that says a head was replaced does not outweigh having seen that head.
  return replacedHeadsOf(job).includes(headSha) || (job.seenHeads ?? []).some((seen) => seen !== headSha);
}

function replacedHeadsOf({ replacedHeads, knownHeads }: QueuedJob): string[] {
  return replacedHeads ?? knownHeads.slice(0, -1);
}

function subjectOf({ target }: QueuedJob): string {
  return target.kind === "pull" ? String(target.number) : `${target.kind}/${target.headSha}`;
}
