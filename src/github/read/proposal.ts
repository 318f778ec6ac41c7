import { z } from "zod";
import type { RepositoryApi } from "../api/repository-api.js";
import type { Subject } from "../external-id.js";

/** What is proposed: a pull request as it stands now, or a merge group. */
export interface Proposal {
  headSha: string;
  baseRef: string;
  /** Of a pull request, an earlier snapshot of the base branch: neither the merge base nor surely the tip. */
  baseSha: string;
  pull?: Pull;
}

export interface Pull {
  number: number;
  isOpen: boolean;
  draft: boolean;
  changedFiles?: number;
}

const pullSchema = z.object({
  state: z.string(),
  draft: z.boolean().default(false),
  changed_files: z.number().optional(),
  head: z.object({ sha: z.string() }),
  base: z.object({ sha: z.string(), ref: z.string() }),
});

export async function readPull(api: RepositoryApi, number: number): Promise<Required<Proposal>> {
  const { state, draft, changed_files, head, base } = await api.read(
    "/pulls/{number}",
    { number },
    pullSchema,
  );
  return {
    headSha: head.sha,
    baseRef: base.ref,
    baseSha: base.sha,
    pull: { number, isOpen: state === "open", draft, changedFiles: changed_files },
  };
}

export async function readProposal(api: RepositoryApi, subject: Subject): Promise<Proposal> {
  if (subject.kind === "pull") {
    return readPull(api, subject.number);
  }
  return {
    headSha: subject.headSha,
    baseSha: subject.baseSha,
    baseRef: subject.baseRef.replace(/^refs\/heads\//, ""),
  };
}
