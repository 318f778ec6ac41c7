import { posix } from "node:path";
import type { GitStore, TreeEntry } from "../git.js";
import { found, Refusal, repositoryRoute, timestamp, type Route } from "../http.js";

const CONTENTS_MAX_BYTES = 1024 * 1024;
const SYMLINK_MODE = "120000";

export const gitRoutes: Route[] = [
  repositoryRoute("GET", "metadata", (repository) => ({ body: repository })),
  repositoryRoute("GET /compare/*range", "contents", (repository, { github, params, url }) => {
    const [base = "", head = ""] = (params.range ?? "")
      .split("...")
      .map((ref) => found(repository.git.resolve(ref)));
    const mergeBase = repository.git.mergeBase(base, head);
    if (!mergeBase) {
      throw new Refusal(404, `No common ancestor between ${base} and ${head}.`);
    }
    const isFirstPage = (url.searchParams.get("page") ?? "1") === "1";
    if (
      repository.slowComparisons === "every page" ||
      (repository.slowComparisons === "first page" && isFirstPage)
    ) {
      throw new Refusal(422, "Server Error: Sorry, this diff is taking too long to generate.");
    }
    if (repository.slowComparisons === "unavailable") {
      throw new Refusal(500, "Server Error", [{ resource: "Comparison", code: "not_available" }]);
    }
    const files = isFirstPage
      ? repository.diff(mergeBase, head).slice(0, github.caps.compareFiles)
      : undefined;
    const commits = repository
      .commitsBetween(base, head)
      .slice(0, Number(url.searchParams.get("per_page") ?? 250));
    return { body: { base_commit: { sha: base }, merge_base_commit: { sha: mergeBase }, files, commits } };
  }),
  // Unlike other lists, this one comes whole.
  repositoryRoute("GET /git/matching-refs/tags", "contents", ({ tags }) => ({
    body: [...tags].map(([name, { commit, annotation }]) => ({
      ref: `refs/tags/${name}`,
      object: annotation ? { type: "tag", sha: annotation } : { type: "commit", sha: commit },
    })),
  })),
  repositoryRoute("GET /git/tags/:sha", "contents", ({ tags }, { params: { sha } }) => {
    const { commit } = found([...tags.values()].find(({ annotation }) => annotation === sha));
    return { body: { sha, object: { type: "commit", sha: commit } } };
  }),
  repositoryRoute("GET /collaborators/:login/permission", "metadata", (repository, { params }) => {
    const role = repository.roles.get(params.login ?? "") ?? (repository.private ? "none" : "read");
    const permission = { maintain: "write", triage: "read" }[role as string] ?? role;
    return { body: { permission, role_name: role } };
  }),
  repositoryRoute("GET /git/commits/:sha", "contents", ({ git }, { params: { sha = "" } }) => ({
    body: { sha, committer: { date: timestamp(found(git.commits.get(sha)).time * 1000) } },
  })),
  repositoryRoute("GET /git/trees/:sha", "contents", ({ git }, { github, params, url }) => {
    const sha = git.resolve(params.sha ?? "") ?? objectId(params.sha);
    const recursive = url.searchParams.has("recursive");
    const entries = found(git.tree(sha, recursive));
    const tree = entries.slice(0, github.caps.treeEntries);
    return { body: { sha, tree, truncated: tree.length < entries.length } };
  }),
  repositoryRoute("GET /git/blobs/:sha", "contents", ({ git }, { params }) => ({
    body: { sha: params.sha, ...encoded(found(git.blob(objectId(params.sha)))) },
  })),
  repositoryRoute("GET /contents/*path", "contents", ({ git }, { params, url }) => {
    const commit = found(git.resolve(url.searchParams.get("ref") ?? "main"));
    const entry = found(git.entry(commit, params.path ?? ""));
    const followed = entry.mode === SYMLINK_MODE ? targetOf(git, commit, entry) : entry;
    if (!followed) {
      return { body: { type: "symlink", path: entry.path, sha: entry.sha } };
    }
    const { path, sha, type } = followed;
    if (type === "tree") {
      return { body: git.tree(sha, false)?.map((entry) => ({ name: entry.path, sha: entry.sha })) };
    }
    const content = found(git.blob(sha));
    const withheld = content.length > CONTENTS_MAX_BYTES && { content: "", encoding: "none" };
    return { body: { type: "file", path, sha, ...encoded(content), ...withheld } };
  }),
];

/** A link is followed only to a regular file of the repository. */
function targetOf(git: GitStore, commit: string, link: TreeEntry): TreeEntry | undefined {
  const target = git.entry(commit, posix.join(posix.dirname(link.path), String(git.blob(link.sha))));
  return target?.mode.startsWith("100") ? target : undefined;
}

function objectId(text = ""): string {
  return found(/^[0-9a-f]{40,64}$/.exec(text)?.[0]);
}

function encoded(content: Buffer): object {
  return {
    size: content.length,
    encoding: "base64",
    content: content.toString("base64").replace(/.{1,60}/g, "$&\n"),
  };
}
