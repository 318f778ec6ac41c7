// What the engine asks of GitHub once a change breaks an API: the releases, and what the author has announced.
import { z } from "zod";
import type { Announcements, Releases } from "../../review/news/options.js";
import { isGitHubError, unlessRefused } from "../api/github-error.js";
import type { RepositoryApi } from "../api/repository-api.js";
import { rememberJson, type ScopedCache } from "../blob-cache.js";
import type { Proposal, PullProposal } from "./proposal.js";
import type { SnapshotReader } from "./snapshots.js";

/** Until a new tag is seen, a change is compared with the release before it. */
const TAGS_TRUSTED_MS = 10 * 60_000;

const objectSchema = z.object({ object: z.object({ type: z.string(), sha: z.string() }) });
const tagsSchema = z.array(
  objectSchema
    .extend({ ref: z.string() })
    .transform(({ ref, object }) => ({ name: ref.replace(/^refs\/tags\//, ""), ...object })),
);
const messagesSchema = z.array(
  z.object({ commit: z.object({ message: z.string() }) }).transform(({ commit }) => commit.message),
);

type Tag = z.infer<typeof tagsSchema>[number];

/** `force` is for a Re-run, which trusts no list from before. */
export function releasesOf(
  api: RepositoryApi,
  cache: ScopedCache,
  reader: SnapshotReader,
  force = false,
): Releases {
  let listing: Promise<Tag[]> | undefined;
  const tags = (): Promise<Tag[]> => (listing ??= listTags(api, cache, force));
  return {
    tags: async () => (await tags()).map(({ name }) => name),
    async snapshotAt(name) {
      let object: Omit<Tag, "name"> | undefined = (await tags()).find((tag) => tag.name === name);
      // An annotated tag is an object of its own, and may point at another.
      while (object?.type === "tag") {
        const sha: string = object.sha;
        const read = (): Promise<z.infer<typeof objectSchema>> =>
          api.read("/git/tags/{sha}", { sha }, objectSchema);
        ({ object } = await rememberJson(cache, `tag:${sha}`, read));
      }
      if (!object) {
        throw new Error(`${name} is not among the tags`);
      }
      return reader.at(object.sha);
    },
  };
}

async function listTags(api: RepositoryApi, cache: ScopedCache, force: boolean): Promise<Tag[]> {
  const cached = cache.get("tags");
  const earlier = cached && (JSON.parse(new TextDecoder().decode(cached)) as { until: number; tags: Tag[] });
  if (earlier && !force && Date.now() < earlier.until) {
    return earlier.tags;
  }
  // Unless it is given a page size, this call lists thousands in one answer, where `/tags` lists a hundred.
  const listed = api.readPages("/git/matching-refs/tags", { per_page: undefined }, tagsSchema);
  const tags = ((await unlessRefused(listed, 404)) ?? []).filter(({ type }) => type !== "blob");
  cache.set("tags", Buffer.from(JSON.stringify({ until: Date.now() + TAGS_TRUSTED_MS, tags })));
  return tags;
}

/** `origin` is the pull request that the change is, or came from. A squash keeps none of its commits. */
export function announcementsOf(
  api: RepositoryApi,
  proposal: Proposal,
  origin?: PullProposal,
): Announcements {
  return {
    title: origin?.pull.title,
    labels: origin?.pull.labels,
    async commitMessages() {
      const route = "/pulls/{number}/commits";
      const ofPull = origin ? await api.readPages(route, { number: origin.pull.number }, messagesSchema) : [];
      return proposal.pull ? ofPull : [...ofPull, ...(await messagesBetween(api, proposal, ofPull))];
    },
  };
}

/** A comparison that fails for a moment is passed over only if a pull request's commits stand in for it. */
async function messagesBetween(
  api: RepositoryApi,
  { baseSha: base, headSha: head }: Proposal,
  ofPull: readonly string[],
): Promise<string[]> {
  try {
    const schema = z.object({ commits: messagesSchema });
    return (await api.read("/compare/{base}...{head}", { base, head }, schema)).commits;
  } catch (error) {
    if (isGitHubError(error, "refusal", 422) || (isGitHubError(error, "fault") && ofPull.length > 0)) {
      return [];
    }
    throw error;
  }
}
