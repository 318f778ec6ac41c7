import { z } from "zod";
import { unlessRefused } from "../api/github-error.js";
import type { RepositoryApi } from "../api/repository-api.js";
import type { Subject } from "../external-id.js";

/** Commits that were pushed to a branch. `baseSha` is what they are compared with, and the first push has none. */
export interface Push {
  kind: "push";
  headSha: string;
  baseSha?: string;
}

/** What is proposed: a pull request as it stands now, a merge group, or a push. */
export interface Proposal {
  headSha: string;
  baseRef: string;
  /** Of a pull request, an earlier snapshot of the base branch: neither the merge base nor surely the tip. */
  baseSha: string;
  stackBase?: StackBase;
  pull?: Pull;
  /** Of a merge group, the number of its pull request. */
  queuedPull?: number;
  push?: Push;
}

/** The branch that a stack of pull requests is to land on. Its rules hold for each layer, not those of the layer below. */
export interface StackBase {
  ref: string;
  sha?: string;
}

export interface Pull {
  number: number;
  isOpen: boolean;
  draft: boolean;
  locked: boolean;
  title: string;
  labels: string[];
  updatedAt?: number;
  changedFiles?: number;
  reviewComments?: number;
}

export type PullProposal = Proposal & { pull: Pull };

const pullFields = z.object({
  state: z.string(),
  draft: z.boolean().default(false),
  locked: z.boolean().default(false),
  title: z.string().default(""),
  labels: z.array(z.object({ name: z.string() })).default([]),
  review_comments: z.number().optional(),
  stack: z.object({ base: z.object({ ref: z.string(), sha: z.string().optional() }) }).nullish(),
  updated_at: z.string().transform(Date.parse).optional(),
  changed_files: z.number().optional(),
  head: z.object({ sha: z.string() }),
  base: z.object({ sha: z.string(), ref: z.string() }),
});
const listedFields = pullFields.extend({ number: z.number(), merge_commit_sha: z.string().nullish() });
const listSchema = z.array(listedFields.transform((fields) => proposalOf(fields.number, fields)));

export async function readPull(api: RepositoryApi, number: number): Promise<PullProposal> {
  return proposalOf(number, await api.read("/pulls/{number}", { number }, pullFields));
}

/** Most recently updated first. */
export function listOpenPulls(api: RepositoryApi): AsyncGenerator<PullProposal> {
  return api.list("/pulls", { state: "open", sort: "updated", direction: "desc" }, listSchema);
}

/** Just after a push GitHub can still give the head that it replaced, so a head that may be stale is asked for again. */
export async function readProposal(
  api: RepositoryApi,
  subject: Subject | Push,
  mayBeStale: (headSha: string) => boolean = () => false,
): Promise<Proposal> {
  if (subject.kind === "pull") {
    return api.readUntil(
      () => readPull(api, subject.number),
      ({ headSha }) => !mayBeStale(headSha),
    );
  }
  if (subject.kind === "push") {
    const { headSha, baseSha = headSha } = subject;
    return { headSha, baseSha, baseRef: baseSha, push: subject };
  }
  const { headSha, baseSha, baseRef, pullNumber } = subject;
  return { headSha, baseSha, baseRef: baseRef.replace(/^refs\/heads\//, ""), queuedPull: pullNumber };
}

/** The pull request whose title, labels and waivers hold for a change: itself, the queued one, or the one just merged. */
export async function readOrigin(api: RepositoryApi, proposal: Proposal): Promise<PullProposal | undefined> {
  const { pull, queuedPull, push, headSha: sha } = proposal;
  if (pull) {
    return { ...proposal, pull };
  }
  if (!push) {
    return queuedPull ? unlessRefused(readPull(api, queuedPull), 404, 410) : undefined;
  }
  const pulls = await unlessRefused(api.readPages("/commits/{sha}/pulls", { sha }, z.array(listedFields)));
  const merged = pulls?.find(({ state, merge_commit_sha }) => state !== "open" && merge_commit_sha === sha);
  return merged && proposalOf(merged.number, merged);
}

/** The same pull request at one of its commits. */
export function atCommit(proposal: Proposal, headSha = proposal.headSha): Proposal {
  if (!proposal.pull || proposal.headSha === headSha) {
    return proposal;
  }
  return { ...proposal, headSha, pull: { ...proposal.pull, changedFiles: undefined } };
}

/** The pull request changed while it was being reviewed. */
export class PullChanged extends Error {
  constructor(readonly how: "superseded" | "closed") {
    super(`the pull request was ${how}`);
  }
}

/** How a pull request has changed, if that makes a review of its earlier state useless. */
export function changeBetween(reviewed: Proposal, current: PullProposal): PullChanged["how"] | undefined {
  if (!current.pull.isOpen) {
    return "closed";
  }
  const becameDraft = current.pull.draft && !reviewed.pull?.draft;
  const hasMoved =
    current.headSha !== reviewed.headSha ||
    current.baseRef !== reviewed.baseRef ||
    current.stackBase?.ref !== reviewed.stackBase?.ref;
  return hasMoved || becameDraft ? "superseded" : undefined;
}

/** Gives the pull request as it is now. */
export async function ensureUnchanged(api: RepositoryApi, reviewed: PullProposal): Promise<Pull> {
  const current = await readPull(api, reviewed.pull.number);
  const how = changeBetween(reviewed, current);
  if (how) {
    throw new PullChanged(how);
  }
  return current.pull;
}

function proposalOf(number: number, fields: z.infer<typeof pullFields>): PullProposal {
  const {
    state,
    draft,
    locked,
    title,
    labels,
    review_comments,
    stack,
    updated_at,
    changed_files,
    head,
    base,
  } = fields;
  return {
    headSha: head.sha,
    baseRef: base.ref,
    baseSha: base.sha,
    stackBase: stack?.base,
    pull: {
      number,
      isOpen: state === "open",
      draft,
      locked,
      title,
      labels: labels.map(({ name }) => name).sort(),
      reviewComments: review_comments,
      updatedAt: updated_at,
      changedFiles: changed_files,
    },
  };
}
