import { z } from "zod";
import { unlessRefused } from "../api/github-error.js";
import { idSchema } from "../api/id-schema.js";
import type { RepositoryApi } from "../api/repository-api.js";
import { authorSchema } from "../api/account.js";

const eventSchema = z.object({
  id: idSchema.optional(),
  event: z.string(),
  created_at: z.string().transform(Date.parse),
  actor: authorSchema,
  label: z.object({ name: z.string() }).nullish(),
  rename: z.object({ from: z.string() }).nullish(),
});

export type IssueEvent = z.infer<typeof eventSchema>;

/** What happened to a pull request, oldest first. A push is listed only if it was forced. `undefined` if refused. */
export function readIssueEvents(api: RepositoryApi, number: number): Promise<IssueEvent[] | undefined> {
  return unlessRefused(api.readPages("/issues/{number}/events", { number }, z.array(eventSchema)));
}

/** A pull request cannot return to a commit without a force push. */
export function wasForcePushedSince(events: readonly IssueEvent[], time: number): boolean {
  return events.some(({ event, created_at }) => event === "head_ref_force_pushed" && created_at >= time);
}
