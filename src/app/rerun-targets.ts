import type { ProbotOctokit } from "probot";
import { z } from "zod";
import { CHECK_NAME, decodeExternalId } from "../github/external-id.js";
import type { ReviewTarget } from "../github/review-on-github.js";
import { openPulls } from "./open-pulls.js";

const runsSchema = z.object({ check_runs: z.array(z.object({ external_id: z.string().nullish() })) });

/**
 * What "Re-run all checks" on a commit means. A fork's payload names no pull request, so our earlier check runs
 * have to; where there are none, the open pull requests with this head are meant.
 */
export async function rerunTargets(
  octokit: ProbotOctokit,
  { owner, repo, headSha }: { owner: string; repo: string; headSha: string },
  appId: number,
): Promise<ReviewTarget[]> {
  const where = { owner, repo };
  const query = {
    ...where,
    ref: headSha,
    check_name: CHECK_NAME,
    app_id: appId,
    filter: "all",
    per_page: 100,
  } as const;
  const { check_runs } = runsSchema.parse((await octokit.rest.checks.listForRef(query)).data);
  const targets = check_runs
    .flatMap((run) => decodeExternalId(run.external_id) ?? [])
    .map((subject) => ({ ...subject, ...where }));
  if (targets.length > 0) {
    return [...new Map(targets.map((target) => [JSON.stringify(target), target])).values()];
  }

  for await (const { number, head } of openPulls(octokit, where)) {
    if (head.sha === headSha) {
      targets.push({ kind: "pull", ...where, number });
    }
  }
  return targets;
}
