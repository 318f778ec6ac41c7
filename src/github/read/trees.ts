// Lists the files of a commit with their blob ids, which is how a review knows what changed without a diff. One request
// does it, unless the repository is so large that GitHub cuts the list.

import { z } from "zod";
import { ReviewError } from "../../review/review-error.js";
import { isListed } from "../../review/snapshot.js";
import type { RepositoryApi } from "../api/repository-api.js";
import { createRequestLimiter } from "../api/request-limiter.js";
import { rememberJson, type ScopedCache } from "../blob-cache.js";
import { quote } from "../text/markdown.js";

export interface Blob {
  id: string;
  size?: number;
}

const REGULAR_FILE_MODES = ["100644", "100755"];

const treeSchema = z.object({
  truncated: z.boolean().default(false),
  tree: z.array(
    z.object({
      path: z.string(),
      mode: z.string(),
      type: z.string(),
      sha: z.string(),
      size: z.number().optional(),
    }),
  ),
});
type Tree = z.infer<typeof treeSchema>;

/** The regular files of a commit that a review may need, by path. */
export async function listFiles(
  api: RepositoryApi,
  cache: ScopedCache,
  commit: string,
): Promise<Map<string, Blob>> {
  return new Map(await rememberJson(cache, `files:${commit}`, () => walk(api, cache, commit)));
}

async function walk(api: RepositoryApi, cache: ScopedCache, commit: string): Promise<[string, Blob][]> {
  const files: [string, Blob][] = [];
  const limited = createRequestLimiter();
  const visit = async (prefix: string, sha: string): Promise<void> => {
    // Most subtrees of a large repository are the same at the base and the head, and at the next push.
    const read = (): Promise<Tree["tree"]> => limited(() => entriesOf(api, prefix, sha));
    const entries = await (prefix ? rememberJson(cache, `tree:${sha}:${prefix}`, read) : read());
    for (const entry of entries.filter(({ type }) => type !== "tree")) {
      files.push([prefix + entry.path, { id: entry.sha, size: entry.size }]);
    }
    const folders = entries.filter(({ type }) => type === "tree");
    await Promise.all(folders.map((folder) => visit(`${prefix}${folder.path}/`, folder.sha)));
  };
  await visit("", commit);
  return files.sort(([left], [right]) => (left < right ? -1 : 1));
}

/** All files of interest below a folder or, where GitHub truncates that, its own files and its subfolders. */
async function entriesOf(api: RepositoryApi, prefix: string, sha: string): Promise<Tree["tree"]> {
  const isWanted = ({ mode, path }: Tree["tree"][number]): boolean =>
    REGULAR_FILE_MODES.includes(mode) && isListed(prefix + path);
  const deep = await api.read("/git/trees/{sha}", { sha, recursive: "1" }, treeSchema);
  if (!deep.truncated) {
    return deep.tree.filter(isWanted);
  }
  const flat = await api.read("/git/trees/{sha}", { sha }, treeSchema);
  if (flat.truncated) {
    throw new ReviewError(`the folder ${quote(prefix || "/")} has more entries than GitHub lists`);
  }
  return flat.tree.filter((entry) => entry.type === "tree" || isWanted(entry));
}
