import { existsSync, realpathSync } from "node:fs";
import { resolve } from "node:path";
import { CommandError } from "../failure.js";
import { GitError, gitRecords } from "./git.js";

export interface Repository {
  root: string;
  shallow: boolean;
  /** A merge has been started in the work tree, and is not yet committed. */
  merging: boolean;
}

export async function findRepository(folder: string): Promise<Repository> {
  try {
    const [root = "", shallow, mergeHead = ""] = await gitRecords(folder, [
      "rev-parse",
      "--show-toplevel",
      "--is-shallow-repository",
      "--git-path",
      "MERGE_HEAD",
    ]);
    return {
      root: realpathSync.native(root),
      shallow: shallow === "true",
      merging: existsSync(resolve(folder, mergeHead)),
    };
  } catch (error) {
    if (!(error instanceof GitError && /not a git repository|in a work tree/.test(error.stderr))) {
      throw error;
    }
    throw new CommandError(
      `\`${folder}\` is not in the work tree of a git repository, so there is nothing to compare with`,
      "add --all to review all its code",
    );
  }
}
