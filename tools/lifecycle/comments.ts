// Reads our comments and summaries as a person would, by their visible text.
import { app } from "../stand-in/credentials.js";
import type { CheckRun, Comment, Pull } from "../stand-in/index.js";

/** Those that start a thread. */
export function ownComments({ comments }: Pull): Comment[] {
  return comments.filter(({ user, in_reply_to_id }) => user.login === app.login && !in_reply_to_id);
}

/** One that reports nothing any more starts with what became of its finding. */
export function isOpen({ body }: Comment): boolean {
  return /^<!--.*-->\n\n\*\*(warning|error)\*\*/.test(body);
}

export function itemsOf({ body }: Pick<Comment, "body">): string[] {
  const listed = [...body.matchAll(/^- `(\w+::\w+)` · /gm)];
  const named = listed.length > 0 ? listed : [...body.matchAll(/^\*\*\w+\*\* · `[\w-]+` · `(.+?)`/gm)];
  return named.map(([, item = ""]) => item);
}

export function latestRunOf({ checks, number }: Pull): CheckRun | undefined {
  return checks.findLast(({ external_id }) => `${external_id}:`.startsWith(`v1:pull:${number}:`));
}

/** The items that the pull request's own summary calls accepted. */
export function acceptedItems(pull: Pull): string[] {
  const rows = latestRunOf(pull)?.output.summary?.matchAll(
    /^- \*\*\w+\*\* · `[\w-]+` · `(.+?)`.*<br>accepted by `ana`/gm,
  );
  return [...(rows ?? [])].map(([, item = ""]) => item);
}

export function picked<T>(items: readonly T[], index: number): T | undefined {
  return items[index % items.length];
}
