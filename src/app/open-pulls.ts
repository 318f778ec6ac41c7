import type { ProbotOctokit } from "probot";
import { z } from "zod";

const PAGE_SIZE = 100;

const pullSchema = z.object({
  number: z.number(),
  updated_at: z.string().optional(),
  head: z.object({ sha: z.string() }),
});

export type OpenPull = z.infer<typeof pullSchema>;

/** Most recently updated first. A page that broke off is an error, where Octokit's paging would see an empty one. */
export async function* openPulls(
  octokit: ProbotOctokit,
  { owner, repo }: { owner: string; repo: string },
): AsyncGenerator<OpenPull> {
  const query = {
    owner,
    repo,
    state: "open",
    sort: "updated",
    direction: "desc",
    per_page: PAGE_SIZE,
  } as const;
  for (let page = 1; ; page++) {
    const { data, headers } = await octokit.rest.pulls.list({ ...query, page });
    yield* z.array(pullSchema).parse(data);
    if (!headers.link?.includes('rel="next"')) {
      return;
    }
  }
}
