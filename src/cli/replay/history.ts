import { git, gitRecords } from "../sources/git.js";
import type { Repository } from "../sources/repository.js";

export interface Commit {
  id: string;
  subject: string;
  /** The first parent; nothing for the first commit of the repository. */
  parent?: string;
}

export interface CommitLog {
  /** Newest first. */
  commits: Commit[];
  /** The commit whose parent a shallow clone lacks, if the history reached it. It is not among `commits`. */
  shallowEnd?: string;
}

/** The last commits of the branch itself: a merge stands for all that it brought. */
export async function readHistory(repository: Repository, tip: string, count: number): Promise<CommitLog> {
  const lines = await gitRecords(repository, [
    "rev-list",
    ...[
      "--first-parent",
      `--max-count=${count}`,
      "--encoding=UTF-8",
      "--format=%x00%H%x00%P%x00%s",
      tip,
      "--",
    ],
  ]);
  const commits = lines
    .filter((line) => line.startsWith("\0"))
    .map((line): Commit => {
      const [, id = "", parents = "", subject = ""] = line.split("\0");
      return { id, subject, parent: parents.split(" ")[0] || undefined };
    });
  const oldest = commits.at(-1);
  if (oldest && !oldest.parent && repository.shallow && (await namesParent(repository, oldest.id))) {
    return { commits: commits.slice(0, -1), shallowEnd: oldest.id };
  }
  return { commits };
}

/** Git lists the last commit of a shallow clone without a parent, but the commit's own text still names it. */
async function namesParent(repository: Repository, id: string): Promise<boolean> {
  return /^tree \w+\nparent /.test((await git(repository, ["cat-file", "commit", id])).toString());
}
