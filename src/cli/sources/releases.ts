// What git knows of releases and of what a change announces: its tags and its commit messages.

import type { Releases } from "../../review/news/options.js";
import { commitSnapshot } from "./commit-snapshot.js";
import { gitRecords } from "./git.js";
import type { Repository } from "./repository.js";

/** With `head`, a tag that already holds that commit is left out: it was made after the change. */
export function releasesIn(repository: Repository, head?: string): Releases {
  return {
    tags: async () => [...(await readTags(repository, head)).keys()],
    snapshotAt: (tag) => commitSnapshot(repository, `refs/tags/${tag}`),
  };
}

/** The commit of each tag. A tag of a tree or a blob is left out, and so is one that holds the commit `before`. */
export async function readTags(repository: Repository, before?: string): Promise<Map<string, string>> {
  const target =
    "%(if)%(*objectname)%(then)%(*objecttype) %(*objectname)%(else)%(objecttype) %(objectname)%(end)";
  const lines = await gitRecords(repository, [
    "for-each-ref",
    `--format=${target} %(refname:strip=2)`,
    ...(before === undefined ? [] : [`--no-contains=${before}`]),
    "refs/tags",
  ]);
  return new Map(
    lines.flatMap((line) => {
      const [type, id = "", tag = ""] = line.split(" ");
      // An older git follows a tag of a tag only one step. That id still leads to the commit.
      return type === "commit" || type === "tag" ? [[tag, id] as const] : [];
    }),
  );
}

/** Of the commits that `head` has and `base` lacks. */
export async function commitMessages(
  repository: Repository,
  base: string | undefined,
  head: string,
): Promise<string[]> {
  if (base === undefined) {
    return [];
  }
  const options = ["-z", "--format=%B", "--encoding=UTF-8", "--no-show-signature"];
  return gitRecords(repository, ["log", ...options, `^${base}`, "--end-of-options", head, "--"]);
}
