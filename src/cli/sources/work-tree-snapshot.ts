import { existsSync } from "node:fs";
import { join } from "node:path";
import { bearsOnReview, isListed, type Snapshot, type SnapshotFile } from "../../review/snapshot.js";
import { CommandError } from "../failure.js";
import { blobSnapshot } from "./commit-snapshot.js";
import { describeFile, isBuildOutput, readFiles } from "./disk.js";
import { gitRecords, isRegularFileMode } from "./git.js";
import type { Repository } from "./repository.js";

/** A tag of `git ls-files -v`, the index entry if the file has one, and the path. */
const ENTRY = /^(?<tag>.) (?:(?<mode>\d{6}) (?<id>\w+) \d\t)?(?<path>.*)$/s;
const UNTRACKED = "?";
const UNCHANGED = "H";
const SPARSE = "S";
const UNMERGED = "M";

/** The tracked and untracked files, but not the ignored ones. Those that equal the index keep its blob ids. */
export async function workTreeSnapshot(repository: Repository): Promise<Snapshot> {
  const { root } = repository;
  const entries = await gitRecords(repository, [
    "ls-files",
    ...["-z", "-v", "--stage", "--cached", "--modified", "--others", "--exclude-standard"],
  ]);

  const files = new Map<string, SnapshotFile>();
  const notCheckedOut = new Set<string>();
  // A modified or deleted file is listed twice: first as unchanged, then as what it is.
  for (const entry of entries) {
    const { tag, mode = "", id, path = "" } = ENTRY.exec(entry)?.groups ?? {};
    if (!isListed(path) || (tag === UNTRACKED && isInBuildOutput(root, path))) {
      continue;
    }
    const absent = tag === SPARSE && !existsSync(join(root, path));
    if (absent) {
      notCheckedOut.add(path);
    }
    const indexed = (tag === UNCHANGED || absent) && isRegularFileMode(mode);
    const file = indexed ? { id } : describeFile(join(root, path));
    if (file) {
      files.set(path, file);
    } else {
      files.delete(path);
    }
  }

  return {
    files,
    async read(paths) {
      const inGit = paths.filter((path) => notCheckedOut.has(path));
      const onDisk = paths.filter((path) => !notCheckedOut.has(path));
      return new Map([...readFiles(root, onDisk), ...(await blobSnapshot(repository, files).read(inGit))]);
    },
    readNow: (paths) => (paths.some((path) => notCheckedOut.has(path)) ? undefined : readFiles(root, paths)),
  };
}

/** What `git commit` would record. */
export async function indexSnapshot(repository: Repository): Promise<Snapshot> {
  const files = new Map<string, SnapshotFile>();
  for (const entry of await gitRecords(repository, ["ls-files", "-z", "-v", "--stage"])) {
    const { tag, mode = "", id, path = "" } = ENTRY.exec(entry)?.groups ?? {};
    if (tag === UNMERGED && bearsOnReview(path)) {
      throw new CommandError(`\`${path}\` has an unresolved conflict`, "resolve it, then `git add` the file");
    }
    if (isListed(path) && isRegularFileMode(mode)) {
      files.set(path, { id });
    }
  }
  return blobSnapshot(repository, files);
}

function isInBuildOutput(root: string, path: string): boolean {
  return [...path.matchAll(/\//g)].some(({ index }) => isBuildOutput(join(root, path.slice(0, index))));
}
