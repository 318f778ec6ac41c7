import { bearsOnReview, type Snapshot, type SnapshotFile } from "../../review/snapshot.js";
import { CommandError } from "../failure.js";
import { git, gitRecords, isRegularFileMode } from "./git.js";

export async function commitSnapshot(root: string, commit: string): Promise<Snapshot> {
  const files = new Map<string, SnapshotFile>();
  // No sizes: to tell them, a partial clone would download every blob.
  for (const entry of await gitRecords(root, ["ls-tree", "-r", "-z", commit])) {
    const tab = entry.indexOf("\t");
    const path = entry.slice(tab + 1);
    if (!bearsOnReview(path)) {
      continue;
    }
    const [mode = "", , id] = entry.slice(0, tab).split(" ");
    if (isRegularFileMode(mode)) {
      files.set(path, { id });
    }
  }
  return { files, read: (paths) => readBlobs(root, files, paths) };
}

/** Reads any number of files with one process. */
export async function readBlobs(
  root: string,
  files: Snapshot["files"],
  paths: readonly string[],
): Promise<Map<string, Uint8Array>> {
  const contents = new Map<string, Uint8Array>();
  if (paths.length === 0) {
    return contents;
  }
  const ids = paths.map((path) => `${files.get(path)?.id}\n`);
  const output = await git(root, ["cat-file", "--batch", "--buffer"], ids.join(""));

  // Each blob comes as "<id> blob <size>\n<content>\n".
  let offset = 0;
  for (const path of paths) {
    const start = output.indexOf("\n", offset) + 1;
    const [, type, size] = output.toString("latin1", offset, start).split(" ");
    if (type !== "blob") {
      throw new CommandError(
        `git does not have the content of \`${path}\``,
        "run `git fetch`, or `git fsck`",
      );
    }
    const end = start + Number(size);
    contents.set(path, output.subarray(start, end));
    offset = end + 1;
  }
  return contents;
}
