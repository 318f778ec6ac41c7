// What the pre-commit framework asks a hook to review.

import { warn } from "../terminal.js";
import { gitRecords } from "./git.js";
import type { SourceOptions } from "./index.js";
import { findRepository } from "./repository.js";

/**
 * That is the range of its `--from-ref` and `--to-ref` (which it also sets for a push), or else the commit that is
 * being made, or all code. Revisions in the hook's own `args` win, but `--base HEAD` only repeats the default.
 */
export async function preCommitRevisions(options: SourceOptions): Promise<SourceOptions> {
  const { PRE_COMMIT_FROM_REF: from, PRE_COMMIT_TO_REF: to, PRE_COMMIT_REMOTE_NAME: remote } = process.env;
  if (options.head !== undefined) {
    return options;
  }
  const hasOwnBase = options.all === true || (options.base ?? "HEAD") !== "HEAD";
  if (!from && !hasOwnBase && (await isRunOnAllFiles())) {
    warn("nothing is staged, so all code is reviewed; pre-commit's --from-ref and --to-ref choose a range");
    return { ...options, base: undefined, all: true };
  }
  const revisions =
    from && to ? { base: from, head: to, isPush: Boolean(remote) } : { base: "HEAD", staged: true };
  return { ...options, ...revisions, ...(hasOwnBase && { base: options.base }) };
}

/** pre-commit does not pass `--all-files` on. But for a commit that is no merge, it runs a hook only on staged files. */
async function isRunOnAllFiles(): Promise<boolean> {
  const repository = process.env.PRE_COMMIT ? await findRepository(process.cwd()) : undefined;
  if (!repository?.hasWorkTree || repository.mergeHeads.length > 0) {
    return false;
  }
  return (await gitRecords(repository, ["diff", "--cached", "--name-only", "--no-renames"])).length === 0;
}
