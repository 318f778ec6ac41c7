import { z } from "zod";
import { unlessRefused } from "../api/github-error.js";
import type { RepositoryApi } from "../api/repository-api.js";
import { CHECK_NAME, decodeExternalId, type Subject, subjectKey } from "../external-id.js";
import type { Account } from "../api/account.js";

const timeSchema = z
  .string()
  .nullish()
  .transform((time) => (time ? Date.parse(time) : undefined));

export const checkRunSchema = z
  .object({
    id: z.number(),
    status: z.string(),
    conclusion: z.string().nullish(),
    started_at: timeSchema,
    completed_at: timeSchema,
    external_id: z.string().nullish(),
    app: z.object({ id: z.number(), slug: z.string().optional() }).nullish(),
    output: z.object({ annotations_count: z.number().optional() }).nullish(),
  })
  .transform((run) => ({
    id: run.id,
    app: run.app,
    isCompleted: run.status === "completed",
    conclusion: run.conclusion,
    startedAt: run.started_at,
    completedAt: run.completed_at,
    annotationCount: run.output?.annotations_count ?? 0,
    ...decodeExternalId(run.external_id),
  }));
const pageSchema = z
  .object({ check_runs: z.array(checkRunSchema) })
  .transform(({ check_runs }) => check_runs);

export type CheckRun = z.infer<typeof checkRunSchema>;

/** Our runs on a commit, for whichever subject, newest first. */
export async function readCheckRuns(
  api: RepositoryApi,
  { appId, login }: Account,
  sha: string,
): Promise<CheckRun[]> {
  return (await readAnyonesRuns(api, sha, CHECK_NAME))
    .filter(({ app }) => !app || app.id === appId || `${app.slug}[bot]` === login)
    .sort((left, right) => right.id - left.id);
}

/** None if the token may not read checks. */
export async function readAnyonesRuns(api: RepositoryApi, sha: string, name?: string): Promise<CheckRun[]> {
  const query = { sha, check_name: name, filter: "all" };
  const runs = api.readPages("/commits/{sha}/check-runs", query, pageSchema);
  return (await unlessRefused(runs, 403, 404, 422)) ?? [];
}

export function runsOf(subject: Subject, runs: readonly CheckRun[]): CheckRun[] {
  return runs.filter((run) => run.subject && subjectKey(run.subject) === subjectKey(subject));
}
