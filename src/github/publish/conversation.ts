import { z } from "zod";
import type { Finding } from "../../review/report.js";
import { GitHubError, unlessRefused } from "../api/github-error.js";
import type { RepositoryApi } from "../api/repository-api.js";
import type { Assessment } from "../assess.js";
import { readPull, type Proposal } from "../read/proposal.js";
import { counted } from "../text/markdown.js";
import { amendmentsFor, matchComments, type Amendment } from "./comment-plan.js";
import { readOwnComments, readResolved } from "./own-comments.js";
import { postReview, type NewReview } from "./post-review.js";
import { anchorOf, readPatches, type Patches } from "./pull-diff.js";

export interface Conversation {
  /** Errors and warnings that have no inline comment. */
  uncommented: Finding[];
  posted: number;
  notices: string[];
  /** What cut it short. */
  failure?: GitHubError;
}

export interface Participant {
  login: string;
  hasCheck: boolean;
  lastAttempt?: boolean;
}

/** The pull request changed under the review. */
export class Overtaken extends Error {
  constructor(readonly how: "superseded" | "closed") {
    super(`the pull request was ${how}`);
  }
}

export function withoutComments({ report }: Assessment): Conversation {
  return { uncommented: report.findings.filter(({ level }) => level !== "note"), posted: 0, notices: [] };
}

/** Brings our comments in line with the findings. Whatever cannot be a comment is left for the check. */
export async function converse(
  api: RepositoryApi,
  { pull, ...commits }: Proposal,
  assessment: Assessment,
  participant: Participant,
): Promise<Conversation> {
  const conversation = withoutComments(assessment);
  if (!pull) {
    return conversation;
  }
  if (pull.draft && !assessment.config.drafts) {
    if (conversation.uncommented.length > 0) {
      conversation.notices.push("Comments wait until the draft is ready for review.");
    }
    return conversation;
  }
  try {
    await advance(conversation, api, { pull, ...commits }, assessment, participant);
  } catch (error) {
    if (!(error instanceof GitHubError) || (error.kind !== "refusal" && !participant.lastAttempt)) {
      throw error;
    }
    conversation.notices.push(`The inline comments could not be updated: ${error.message}`);
    conversation.failure = error;
  }
  return conversation;
}

/** Records each step in `conversation`, so that a failure keeps what was done before it. */
async function advance(
  conversation: Conversation,
  api: RepositoryApi,
  proposal: Required<Proposal>,
  assessment: Assessment,
  { login, hasCheck }: Participant,
): Promise<void> {
  const { headSha, pull } = proposal;
  const { number } = pull;
  const comments = await readOwnComments(api, number, login);
  const matching = matchComments(comments, assessment);
  const { uncommented } = matching;
  conversation.uncommented = uncommented;

  const mayDelete = matching.gone.some(({ isAnswered }) => !isAnswered);
  const resolved = mayDelete ? await readResolved(api, number) : new Set<number>();
  const amendments = amendmentsFor(matching, resolved, assessment, headSha);
  const remaining = comments.length - amendments.filter(({ body }) => body === undefined).length;
  const room = Math.max(assessment.config.maxComments - remaining, 0);
  const patches: Patches | undefined =
    uncommented.length > 0 && room > 0 ? await readPatches(api, number) : undefined;
  const placeable = uncommented.flatMap((finding): NewReview["comments"] => {
    const anchor = patches && anchorOf(finding, patches);
    return anchor ? [{ finding, anchor }] : [];
  });
  const chosen = placeable.slice(0, room);
  if (patches && patches.size < (pull.changedFiles ?? 0)) {
    conversation.notices.push(
      `GitHub lists ${patches.size} of the ${pull.changedFiles} changed files. All were reviewed, but only those listed can get comments.`,
    );
  }
  if ((patches ? placeable : uncommented).length > room) {
    const limit = counted(assessment.config.maxComments, "comment");
    conversation.notices.push(
      `\`max-comments\` allows ${limit} on a pull request. The other findings are annotations.`,
    );
  }
  if (amendments.length === 0 && chosen.length === 0) {
    return;
  }

  // The patches follow the moving head, so they are only good if it is still the same after reading them.
  await ensureUnmoved(api, proposal);
  for (const amendment of amendments) {
    await amend(api, amendment);
  }
  if (chosen.length === 0) {
    return;
  }

  const elsewhere = hasCheck ? uncommented.length - chosen.length : 0;
  const review = { number, headSha, login, filesUrl: assessment.filesUrl, comments: chosen, elsewhere };
  conversation.uncommented = (await postReview(api, review))
    ? uncommented.filter((finding) => !chosen.some((comment) => comment.finding === finding))
    : matchComments(await readOwnComments(api, number, login), assessment).uncommented;
  conversation.posted = uncommented.length - conversation.uncommented.length;
}

async function ensureUnmoved(
  api: RepositoryApi,
  { headSha, baseRef, pull }: Required<Proposal>,
): Promise<void> {
  const now = await readPull(api, pull.number);
  if (!now.pull.isOpen) {
    throw new Overtaken("closed");
  }
  if (now.headSha !== headSha || now.baseRef !== baseRef) {
    throw new Overtaken("superseded");
  }
}

/** Both writes can be repeated without harm, and a comment that someone deleted meanwhile needs neither. */
async function amend(api: RepositoryApi, amendment: Amendment): Promise<void> {
  const method = amendment.body === undefined ? "DELETE" : "PATCH";
  await unlessRefused(
    api.retryingWrite(() => api.write(method, "/pulls/comments/{id}", { ...amendment }, z.unknown())),
    404,
  );
}
