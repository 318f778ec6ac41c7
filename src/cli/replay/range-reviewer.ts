import { availableParallelism } from "node:os";
import { LRUCache } from "lru-cache";
import pLimit from "p-limit";
import type { Report } from "../../review/report.js";
import { review, type ReviewOptions } from "../../review/review.js";
import { manifestsAbove, type Snapshot } from "../../review/snapshot.js";
import { createWorkerPool } from "../../review/worker-pool.js";
import { commitSnapshot, nearbySnapshot } from "../sources/commit-snapshot.js";
import { commitMessages, releasesIn } from "../sources/releases.js";
import type { Repository } from "../sources/repository.js";
import type { Commit } from "./history.js";

const KEPT_SNAPSHOTS = 32;
const KEPT_BLOB_BYTES = 64 * 2 ** 20;
/** Each thread parses the repository for itself, and keeps the facts in its own memory. */
const MOST_THREADS = 4;
const COMMITS_WORTH_A_THREAD = 20;

export interface RangeReviewer {
  /** How many reviews it can work on at once. */
  concurrency: number;
  /** As its pull request would have been reviewed then: against its first parent, with its message. */
  reviewCommit(commit: Commit, within: ReviewOptions["within"]): Promise<Report>;
  /** Lists breaks, and takes none for news. Without `base`, all code is new. */
  review(base: string | undefined, head: string, within: ReviewOptions["within"]): Promise<Report>;
  /** The folder of the package that has the file. */
  packageFolderOf(commit: string, path: string): Promise<string>;
  close(): Promise<void>;
}

/** For many reviews of one history, which share blobs, parsed facts and the listing of files. */
export function createRangeReviewer(
  repository: Repository,
  settings: Pick<ReviewOptions, "config" | "packageMilliseconds">,
  commitCount: number,
): RangeReviewer {
  const snapshotAt = createSnapshotSource({ ...repository, blobs: cachingBlobs(repository.blobs) });
  const workers = Math.min(
    availableParallelism(),
    MOST_THREADS,
    Math.floor(commitCount / COMMITS_WORTH_A_THREAD),
  );
  const pool = workers > 1 ? createWorkerPool({ runtime: "thread", workers }) : undefined;
  const reviewRange = async (
    base: string | undefined,
    head: string,
    options: Partial<ReviewOptions>,
  ): Promise<Report> =>
    review({
      head: await snapshotAt(head),
      base: base === undefined ? undefined : await snapshotAt(base),
      ...{ ...settings, ...options, analyser: pool?.analyser, cacheScope: repository.gitDir },
    });
  return {
    // One more than there are threads, so that a task is ready when a thread is.
    concurrency: pool ? workers + 1 : 1,
    reviewCommit: ({ id, parent }, within) =>
      reviewRange(parent, id, {
        within,
        releases: { ...releasesIn(repository, id), snapshotAt: (tag) => snapshotAt(`refs/tags/${tag}`) },
        announcements: { commitMessages: () => commitMessages(repository, parent, id) },
      }),
    review: (base, head, within) => reviewRange(base, head, { within, announcements: { isPending: true } }),
    async packageFolderOf(commit, path) {
      const { files } = await snapshotAt(commit);
      const manifest = manifestsAbove(path).find((candidate) => files.has(candidate)) ?? "";
      return manifest.split("/").slice(0, -1).join("/");
    },
    close: async () => pool?.close(),
  };
}

/** Makes each snapshot from the one before, and so one at a time. */
function createSnapshotSource(repository: Repository): (commit: string) => Promise<Snapshot> {
  const snapshots = new LRUCache<string, Snapshot>({ max: KEPT_SNAPSHOTS });
  const inTurn = pLimit(1);
  let latest: { commit: string; snapshot: Snapshot } | undefined;
  return (commit) =>
    inTurn(async () => {
      const snapshot =
        snapshots.get(commit) ??
        (await (latest ? nearbySnapshot(repository, latest, commit) : commitSnapshot(repository, commit)));
      snapshots.set(commit, snapshot);
      latest = { commit, snapshot };
      return snapshot;
    });
}

/** Neighbouring commits read mostly the same blobs. In shared memory, those reach a thread without a copy. */
function cachingBlobs(blobs: Repository["blobs"]): Repository["blobs"] {
  const cache = new LRUCache<string, Uint8Array>({
    maxSize: KEPT_BLOB_BYTES,
    sizeCalculation: ({ length }) => length + 1,
  });
  return {
    start: () => blobs.start(),
    // Several reviews run side by side, and none may hold up the others.
    readNow: () => undefined,
    async read(ids) {
      const found = new Map(ids.map((id) => [id, cache.get(id)]));
      const missing = [...found].flatMap(([id, content]) => (content ? [] : [id]));
      const contents = await blobs.read(missing);
      for (const [index, id] of missing.entries()) {
        const content = contents[index];
        if (content) {
          const shared = new Uint8Array(new SharedArrayBuffer(content.length));
          shared.set(content);
          cache.set(id, shared);
          found.set(id, shared);
        }
      }
      return ids.map((id) => found.get(id));
    },
  };
}
