// What a caller can tell a review, so that it knows which breaks are news. None of it is asked for until there is a
// break, and a review works without it.

import type { Snapshot } from "../snapshot.js";

export interface NewsOptions {
  /** Without it, the base stands for the last release. */
  releases?: Releases;
  announcements?: Announcements;
}

export interface Releases {
  /** The names of the repository's tags. */
  tags(): Promise<readonly string[]>;
  snapshotAt(tag: string): Promise<Snapshot>;
}

/** Versions and changelogs are read from the snapshots. */
export interface Announcements {
  title?: string;
  labels?: readonly string[];
  /** The whole message of each commit of the change. */
  commitMessages?(): Promise<readonly string[]>;
  /** The change is about to be committed, and its message may yet announce a break. Then none is news. */
  isPending?: boolean;
}
