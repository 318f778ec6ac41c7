import { isListed, type Snapshot, type SnapshotFile } from "../../review/snapshot.js";
import { CommandError } from "../failure.js";
import { gitRecords, isRegularFileMode } from "./git.js";
import type { Repository } from "./repository.js";

export async function commitSnapshot(repository: Repository, revision: string): Promise<Snapshot> {
  // No sizes: to tell them, a partial clone would download every blob.
  const entries = await gitRecords(repository, [
    "ls-tree",
    ...["-r", "-z", "--full-tree", "--end-of-options", `${revision}^{commit}`],
  ]);
  const files = new Map<string, SnapshotFile>();
  for (const entry of entries) {
    const tab = entry.indexOf("\t");
    const path = entry.slice(tab + 1);
    if (isListed(path) && isRegularFileMode(entry)) {
      files.set(path, { id: entry.slice(entry.lastIndexOf(" ", tab) + 1, tab) });
    }
  }
  return blobSnapshot(repository, files);
}

/** The snapshot of `commit`, from that of a commit near it: git then reads only the folders that differ. */
export async function nearbySnapshot(
  repository: Repository,
  known: { commit: string; snapshot: Snapshot },
  commit: string,
): Promise<Snapshot> {
  const records = await gitRecords(repository, ["diff-tree", "-r", "-z", known.commit, commit]);
  const files = new Map(known.snapshot.files);
  // Each difference is two records: ":<old mode> <new mode> <old id> <new id> <status>", and the path.
  for (let index = 0; index < records.length; index += 2) {
    const [difference = "", path = ""] = records.slice(index, index + 2);
    const [, mode = "", , id] = difference.split(" ");
    if (isListed(path) && isRegularFileMode(mode)) {
      files.set(path, { id });
    } else {
      files.delete(path);
    }
  }
  return blobSnapshot(repository, files);
}

/** A snapshot whose files all have an id, and are read from git's objects. */
export function blobSnapshot({ blobs }: Repository, files: Snapshot["files"]): Snapshot {
  const idsOf = (paths: readonly string[]): string[] => paths.map((path) => `${files.get(path)?.id}`);
  const byPath = (paths: readonly string[], contents: (Uint8Array | undefined)[]): Map<string, Uint8Array> =>
    new Map(paths.map((path, index) => [path, contents[index] ?? refuseMissing(path)]));
  return {
    files,
    read: async (paths) => byPath(paths, await blobs.read(idsOf(paths))),
    readNow(paths) {
      const contents = blobs.readNow(idsOf(paths));
      return contents && byPath(paths, contents);
    },
  };
}

function refuseMissing(path: string): never {
  throw new CommandError(`git does not have the content of \`${path}\``, "run `git fetch`, or `git fsck`");
}
