import { z } from "zod";
import type { RepositoryApi } from "../api/repository-api.js";
import type { Subject } from "../external-id.js";

/** What is proposed: a pull request as it stands now, or a merge group. */
export interface Proposal {
  headSha: string;
  baseRef: string;
  /** Of a pull request, an earlier snapshot of the base branch: neither the merge base nor surely the tip. */
  baseSha: string;
  stackBase?: StackBase;
  pull?: Pull;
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
  updatedAt?: number;
  changedFiles?: number;
}

export type PullProposal = Proposal & { pull: Pull };

const pullFields = z.object({
  state: z.string(),
  draft: z.boolean().default(false),
  locked: z.boolean().default(false),
  stack: z.object({ base: z.object({ ref: z.string(), sha: z.string().optional() }) }).nullish(),
  updated_at: z.string().transform(Date.parse).optional(),
  changed_files: z.number().optional(),
  head: z.object({ sha: z.string() }),
  base: z.object({ sha: z.string(), ref: z.string() }),
});
const listSchema = z.array(
  pullFields.extend({ number: z.number() }).transform((fields) => proposalOf(fields.number, fields)),
);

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
  subject: Subject,
  mayBeStale: (headSha: string) => boolean = () => false,
): Promise<Proposal> {
  if (subject.kind === "pull") {
    return api.readUntil(
      () => readPull(api, subject.number),
      ({ headSha }) => !mayBeStale(headSha),
    );
  }
  const { headSha, baseSha, baseRef } = subject;
  return { headSha, baseSha, baseRef: baseRef.replace(/^refs\/heads\//, "") };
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
  const { state, draft, locked, stack, updated_at, changed_files, head, base } = fields;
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
      updatedAt: updated_at,
      changedFiles: changed_files,
    },
  };
}
