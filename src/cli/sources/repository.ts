import { existsSync, readFileSync, realpathSync } from "node:fs";
import { resolve } from "node:path";
import { CommandError } from "../failure.js";
import { GitBlobReader } from "./git-blob-reader.js";
import { isInside } from "./disk.js";
import { type GitContext, GitError, gitRecords } from "./git.js";

export interface Repository extends GitContext {
  gitDir: string;
  /** Without a work tree, `root` is the git directory. */
  hasWorkTree: boolean;
  shallow: boolean;
  /** The commits that are being merged into `HEAD`, in a merge that is not yet committed. */
  mergeHeads: readonly string[];
  blobs: Pick<GitBlobReader, "start" | "read" | "readNow">;
}

type Location = Omit<Repository, "mergeHeads" | "blobs">;

/** The repository around a folder, if there is one. */
export async function findRepository(folder: string): Promise<Repository | undefined> {
  const location = process.env.GIT_DIR
    ? await locateWithGitDir(folder)
    : await locate({ root: folder, env: process.env });
  return location && { ...location, mergeHeads: mergeHeadsOf(location), blobs: new GitBlobReader(location) };
}

export function requireWorkTree(repository: Repository | undefined, folder: string): Repository {
  if (repository?.hasWorkTree) {
    return repository;
  }
  throw new CommandError(
    `\`${folder}\` is not in the work tree of a git repository, so there is nothing to compare with`,
    "add --all to review all its code",
  );
}

async function locate(context: GitContext): Promise<Location | undefined> {
  const ask = (...more: string[]): Promise<string[]> =>
    gitRecords(context, ["rev-parse", "--is-shallow-repository", "--absolute-git-dir", ...more]);
  const failedWith = (error: unknown, message: RegExp): boolean =>
    error instanceof GitError && message.test(error.stderr);

  try {
    const [shallow, gitDir = "", top] = await ask("--show-toplevel").catch((error: unknown) => {
      if (failedWith(error, /in a work tree/)) {
        return ask();
      }
      throw error;
    });
    return {
      root: realpathSync.native(top ?? gitDir),
      env: context.env,
      gitDir: realpathSync.native(gitDir),
      hasWorkTree: top !== undefined,
      shallow: shallow === "true",
    };
  } catch (error) {
    if (failedWith(error, /not a git repository/)) {
      return undefined;
    }
    throw error;
  }
}

/**
 * Git sets `GIT_DIR` for a hook in a linked worktree, and then takes whichever folder it runs in for the top of the
 * work tree. So the folder's own repository decides where the top is, if it is the same repository.
 */
async function locateWithGitDir(folder: string): Promise<Location | undefined> {
  const unset = { GIT_DIR: undefined, GIT_WORK_TREE: undefined, GIT_INDEX_FILE: undefined };
  const [named, own] = await Promise.all([
    locate({ root: process.cwd(), env: process.env }),
    locate({ root: folder, env: { ...process.env, ...unset } }),
  ]);
  if (!named) {
    throw new CommandError(
      `GIT_DIR \`${process.env.GIT_DIR}\` is not a git repository`,
      "correct it, or unset it",
    );
  }
  const isSame = own?.gitDir === named.gitDir && !process.env.GIT_WORK_TREE;
  const isNested = own !== undefined && own.root !== named.root && isInside(named.root, own.root);
  if (!isSame && named.hasWorkTree && (isNested || !isInside(named.root, folder))) {
    return own;
  }
  const { root, gitDir, hasWorkTree } = isSame ? own : named;
  const env = { ...process.env, GIT_DIR: gitDir, GIT_WORK_TREE: hasWorkTree ? root : undefined };
  return { ...named, root, hasWorkTree, env };
}

function mergeHeadsOf({ gitDir }: Location): string[] {
  const file = resolve(gitDir, "MERGE_HEAD");
  if (existsSync(file)) {
    return readFileSync(file, "utf8").split("\n").filter(Boolean);
  }
  // `git merge` runs its pre-merge-commit hook before it writes that file, and names the commits in the environment.
  return Object.keys(process.env).flatMap((name) => /^GITHEAD_([0-9a-f]{40,64})$/.exec(name)?.[1] ?? []);
}
