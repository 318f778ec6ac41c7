import type { SourceOptions } from "./index.js";

/**
 * What the pre-commit framework asks a hook to review: the range of its `--from-ref` and `--to-ref` (which it also
 * sets for a push), or else the commit that is being made. Revisions in the hook's own `args` win, but `--base HEAD`
 * only repeats the default.
 */
export function preCommitRevisions(options: SourceOptions): SourceOptions {
  const { PRE_COMMIT_FROM_REF: from, PRE_COMMIT_TO_REF: to, PRE_COMMIT_REMOTE_NAME: remote } = process.env;
  if (options.head !== undefined) {
    return options;
  }
  const revisions =
    from && to ? { base: from, head: to, isPush: Boolean(remote) } : { base: "HEAD", staged: true };
  const hasOwnBase = options.all === true || (options.base ?? "HEAD") !== "HEAD";
  return { ...options, ...revisions, ...(hasOwnBase && { base: options.base }) };
}
