// The base and the head of a pull request as snapshots over GitHub's API. Only the lists of files are read here; the
// engine then asks for the contents that it needs.

import { snapshotOf, type Snapshot } from "../../review/snapshot.js";
import type { RepositoryApi } from "../api/repository-api.js";
import type { ScopedCache } from "../blob-cache.js";
import { BlobReader } from "./blobs.js";
import type { BranchPoint } from "./branch-point.js";
import { isOfInterest, listFiles } from "./trees.js";

export interface Snapshots {
  base: Snapshot;
  head: Snapshot;
}

/** Everything is read through the base repository by SHA, which reaches a fork's commits too. */
export async function readSnapshots(
  api: RepositoryApi,
  cache: ScopedCache,
  { mergeBase, paths }: BranchPoint,
  headSha: string,
): Promise<Snapshots> {
  if (paths && !paths.some(isOfInterest)) {
    return { base: snapshotOf({}), head: snapshotOf({}) };
  }
  const reader = new BlobReader(api, cache);
  const snapshotAt = async (commit: string): Promise<Snapshot> => {
    const files = await listFiles(api, cache, commit);
    return {
      files,
      async read(wanted) {
        const contents = await reader.read(wanted.map((path) => entry(files, path)));
        return new Map(wanted.map((path) => [path, entry(contents, entry(files, path).id)]));
      },
    };
  };
  const [base, head] = await Promise.all([snapshotAt(mergeBase), snapshotAt(headSha)]);
  return { base, head };
}

export function changedPaths({ base, head }: Snapshots): string[] {
  const paths = new Set([...base.files.keys(), ...head.files.keys()]);
  return [...paths].filter((path) => base.files.get(path)?.id !== head.files.get(path)?.id);
}

function entry<T>(map: ReadonlyMap<string, T>, key: string): T {
  const value = map.get(key);
  if (value === undefined) {
    throw new Error(`${key} is not in the snapshot`);
  }
  return value;
}
