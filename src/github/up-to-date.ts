// Decides whether a review can be left out. A completed check on the head is not enough: the base may have changed,
// a twin may have come or gone, or the comments may be those of a commit that was pushed and taken back.
import { z } from "zod";
import { unlessRefused } from "./api/github-error.js";
import type { RepositoryApi } from "./api/repository-api.js";
import type { Subject } from "./external-id.js";
import type { Account } from "./publish/account.js";
import { type CheckRun, runsOf } from "./publish/check-runs.js";
import { digestOfComments, readOwnComments } from "./publish/own-comments.js";
import { otherPulls, showsWorstVerdict, type Twin } from "./publish/twins.js";
import type { Proposal, Pull } from "./read/proposal.js";
import { digestOf } from "./text/marker.js";

export interface PublishedState {
  subject: Subject;
  proposal: Proposal;
  /** All ours on the head. */
  runs: readonly CheckRun[];
  twins: readonly Twin[];
  /** An event says that the pull request has had another head lately. */
  hadOtherHead?: boolean;
  /** Only the verdict is in question, so a review that was not done in full counts too. */
  onlyToRestate?: boolean;
}

const eventsSchema = z.array(z.object({ event: z.string(), created_at: z.string() }));

/** What later versions added counts only where it is set, so that the digests of earlier ones still hold. */
export function digestOfInputs({ baseRef, baseSha, stackBase, pull }: Proposal): string {
  const added = [stackBase?.ref, pull?.locked].filter(Boolean);
  return digestOf([baseRef, baseSha, pull?.draft, ...added]);
}

export async function isUpToDate(api: RepositoryApi, self: Account, state: PublishedState): Promise<boolean> {
  const { subject, proposal, runs, twins, hadOtherHead, onlyToRestate } = state;
  const own = runsOf(subject, runs);
  const [newest] = own;
  if (!newest || newest.conclusion === "cancelled" || own.some((run) => !run.isCompleted)) {
    return false;
  }
  if (otherPulls(subject, runs).length > 0 && !showsWorstVerdict(subject, twins, runs)) {
    return false;
  }
  if (onlyToRestate) {
    return true;
  }
  if (newest.record?.inputs !== digestOfInputs(proposal)) {
    return false;
  }
  const { pull } = proposal;
  if (!pull || (!hadOtherHead && isUntouchedSince(pull, newest))) {
    return true;
  }
  const comments = await unlessRefused(readOwnComments(api, pull.number, self.login));
  if (!comments || digestOfComments(comments) === newest.record.comments) {
    return true;
  }
  // Otherwise a person deleted a comment, which is no reason to post it again before the next push.
  return !hadOtherHead && !(await mayBeForcePushedSince(api, pull, newest));
}

function isUntouchedSince({ updatedAt }: Pull, { completedAt }: CheckRun): boolean {
  return updatedAt !== undefined && completedAt !== undefined && updatedAt < completedAt;
}

/** A pull request cannot return to a commit without a force push. */
async function mayBeForcePushedSince(api: RepositoryApi, { number }: Pull, run: CheckRun): Promise<boolean> {
  const events = await unlessRefused(api.readPages("/issues/{number}/events", { number }, eventsSchema));
  const isLater = (time: string): boolean => Date.parse(time) >= (run.startedAt ?? 0);
  return (
    events?.some(({ event, created_at }) => event === "head_ref_force_pushed" && isLater(created_at)) ?? true
  );
}
