import type { ProbotOctokit } from "probot";
import { z } from "zod";
import { type OpenPull, openPulls } from "../open-pulls.js";

export interface Repository {
  owner: string;
  repo: string;
}

const pageSchema = z.object({
  repositories: z.array(
    z.object({ id: z.number(), name: z.string(), owner: z.object({ login: z.string() }) }),
  ),
});

/** The delivery log has only ids. A repository that the installation no longer covers is left out. */
export async function repositoriesById(
  octokit: ProbotOctokit,
  ids: ReadonlySet<number>,
): Promise<Repository[]> {
  const found: Repository[] = [];
  for (let page = 1; found.length < ids.size; page++) {
    const { data, headers } = await octokit.request("GET /installation/repositories", {
      per_page: 100,
      page,
    });
    for (const { id, name, owner } of pageSchema.parse(data).repositories) {
      if (ids.has(id)) {
        found.push({ owner: owner.login, repo: name });
      }
    }
    if (!headers.link?.includes('rel="next"')) {
      break;
    }
  }
  return found;
}

/**
 * The open pull requests that an event of the last `windowMs` can have been about. Dormant ones are left in
 * peace. The window is counted from the latest update, so it does not depend on the two clocks agreeing.
 */
export async function recentPulls(
  octokit: ProbotOctokit,
  repository: Repository,
  windowMs: number,
): Promise<OpenPull[]> {
  const pulls: OpenPull[] = [];
  let latest: number | undefined;
  for await (const pull of openPulls(octokit, repository)) {
    const updated = Date.parse(pull.updated_at ?? "");
    latest ??= updated;
    if (latest - updated > windowMs) {
      break;
    }
    pulls.push(pull);
  }
  return pulls;
}
