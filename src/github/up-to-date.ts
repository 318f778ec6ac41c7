// Decides whether a review can be left out. A completed check on the head is not enough: the base may have changed,
// a twin may have come or gone, a break may have been announced, a finding may have been accepted, or the comments may
// be those of a commit that was pushed and taken back.
import { unlessRefused } from "./api/github-error.js";
import type { RepositoryApi } from "./api/repository-api.js";
import { type Assessment, hasBreak } from "./assess.js";
import type { RunRecord, Subject } from "./external-id.js";
import type { Account } from "./api/account.js";
import { type CheckRun, runsOf } from "./read/check-runs.js";
import { digestOfCommands, digestOfComments, readOwnComments } from "./read/own-comments.js";
import { otherPulls, showsWorstVerdict, type Twin } from "./publish/twins.js";
import { readIssueEvents, wasForcePushedSince } from "./read/issue-events.js";
import type { Proposal, Pull } from "./read/proposal.js";
import { digestOf } from "./text/marker.js";
import { seriousIn } from "./waivers/index.js";

export interface PublishedState {
  subject: Subject;
  proposal: Proposal;
  /** All ours on the head. */
  runs: readonly CheckRun[];
  twins: readonly Twin[];
  /** An event says that the pull request has had another head lately. */
  hadOtherHead?: boolean;
  /** One says that a command came, went or was edited, which need not count as an update of the pull request. */
  wasAnswered?: boolean;
  /** One says that a label was set. It may have been there before, and accept more now. */
  wasLabelled?: boolean;
  /** Only the verdict is in question, so a review that was not done in full counts too. */
  onlyToRestate?: boolean;
}

/** The title can announce a break. A label can too, or accept findings. Otherwise they are no reason to review again. */
export function recordOfInputs(proposal: Proposal, assessment: Assessment): RunRecord {
  const { pull } = proposal;
  const breaks = hasBreak(assessment);
  return {
    inputs: digestOfInputs(proposal),
    ...(pull && breaks && { title: digestOf(pull.title) }),
    ...(pull && (breaks || seriousIn(assessment.report).length > 0) && { labels: digestOf(pull.labels) }),
  };
}

/** What later versions added counts only where it is set, so that the digests of earlier ones still hold. */
function digestOfInputs({ baseRef, baseSha, stackBase, pull }: Proposal): string {
  const added = [stackBase?.ref, pull?.locked].filter(Boolean);
  return digestOf([baseRef, baseSha, pull?.draft, ...added]);
}

export async function isUpToDate(api: RepositoryApi, self: Account, state: PublishedState): Promise<boolean> {
  const { subject, proposal, runs, twins, hadOtherHead, wasAnswered, wasLabelled, onlyToRestate } = state;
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
  const { record } = newest;
  const { pull } = proposal;
  if (record?.inputs !== digestOfInputs(proposal)) {
    return false;
  }
  if (!pull) {
    return true;
  }
  const differs = (digest: string | undefined, value: unknown): boolean =>
    !!digest && digest !== digestOf(value);
  const mayAccept = wasLabelled && (record.labels !== undefined || newest.conclusion === "failure");
  if (mayAccept || differs(record.title, pull.title) || differs(record.labels, pull.labels)) {
    return false;
  }
  if (!hadOtherHead && !wasAnswered && !record.commands && isUntouchedSince(pull, newest)) {
    return true;
  }
  const comments = await unlessRefused(readOwnComments(api, pull.number, self.login));
  if (comments && digestOfCommands(comments) !== record.commands) {
    return false;
  }
  if (!comments || digestOfComments(comments) === record.comments) {
    return true;
  }
  // Otherwise a person deleted a comment, which is no reason to post it again before the next push.
  const events = hadOtherHead ? undefined : await readIssueEvents(api, pull.number);
  return events !== undefined && !wasForcePushedSince(events, newest.startedAt ?? 0);
}

/** Since its start, as a reply may come after the review has read the comments. */
function isUntouchedSince({ updatedAt }: Pull, { startedAt }: CheckRun): boolean {
  return updatedAt !== undefined && startedAt !== undefined && updatedAt < startedAt;
}
