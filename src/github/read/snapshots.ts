// The base and the head of a pull request as snapshots over GitHub's API. Only the lists of files are read here; the
// engine then asks for the contents that it needs.

import { isAttributes, isListed, type Snapshot, snapshotOf } from "../../review/snapshot.js";
import type { RepositoryApi } from "../api/repository-api.js";
import { BlobCache, type ScopedCache } from "../blob-cache.js";
import { BlobReader } from "./blobs.js";
import type { BranchPoint } from "./branch-point.js";
import type { StackBase } from "./proposal.js";
import { type Blob, listFiles } from "./trees.js";

export interface Snapshots {
  base: Snapshot;
  head: Snapshot;
}

/** Everything is read through the base repository by SHA, which reaches a fork's commits too. */
export class SnapshotReader {
  readonly #blobs: BlobReader;

  constructor(
    private readonly api: RepositoryApi,
    private readonly cache: ScopedCache,
  ) {
    this.#blobs = new BlobReader(api, cache);
  }

  async ofChange({ mergeBase, isAllNew, paths }: BranchPoint, headSha: string): Promise<Snapshots> {
    if (paths && !paths.some(isListed)) {
      return { base: snapshotOf({}), head: snapshotOf({}) };
    }
    const [base, head] = await Promise.all([
      isAllNew ? snapshotOf({}) : this.at(mergeBase),
      this.at(headSha),
    ]);
    return { base, head };
  }

  async at(commit: string): Promise<Snapshot> {
    return this.#withFiles(await listFiles(this.api, this.cache, commit));
  }

  /** The base decides which files are generated or vendored, and for a layer of a stack that is the stack's base. */
  async withAttributesOf({ ref, sha }: StackBase, mergeBase: string): Promise<Snapshot> {
    const [own, ofStack] = await Promise.all([
      listFiles(this.api, this.cache, mergeBase),
      // A branch moves, so its files are not remembered.
      listFiles(this.api, sha ? this.cache : new BlobCache().scoped(), sha ?? ref),
    ]);

    return this.#withFiles(
      new Map([
        ...[...own].filter(([path]) => !isAttributes(path)),
        ...[...ofStack].filter(([path]) => isAttributes(path)),
      ]),
    );
  }

  #withFiles(files: ReadonlyMap<string, Blob>): Snapshot {
    return {
      files,
      read: async (wanted) => {
        const contents = await this.#blobs.read(wanted.map((path) => entry(files, path)));
        return new Map(wanted.map((path) => [path, entry(contents, entry(files, path).id)]));
      },
    };
  }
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
