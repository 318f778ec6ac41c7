// The engine's only view of a repository: a list of files, and a way to read them in batches. The CLI gives it one
// over git or a folder, and the App one over GitHub's API.

import { posix } from "node:path";
import { looksLikeConfig } from "./config-paths.js";

/** The files of one commit, work tree or folder. Paths are relative to its root, with `/`. */
export interface Snapshot {
  /** Regular files only. It may leave out those that {@link isListed} rejects. */
  readonly files: ReadonlyMap<string, SnapshotFile>;
  /** Gives the whole content of every path, or rejects: a review never runs on a partial read. */
  read(paths: readonly string[]): Promise<ReadonlyMap<string, Uint8Array>>;
  /**
   * For a source on this machine: the same without waiting, so that the analysis need not start again for a file that
   * it lacks. `undefined` leaves the files to `read`.
   */
  readNow?(paths: readonly string[]): ReadonlyMap<string, Uint8Array> | undefined;
}

export interface SnapshotFile {
  /** The git blob SHA. Equal ids mean equal content; without one the file is compared by content. */
  readonly id?: string;
  /** In bytes. When it is known, an oversized file is refused without being read. */
  readonly size?: number;
}

/** Whether a change to the file can bring a finding. */
export function bearsOnReview(path: string): boolean {
  return /\.rs$|(^|\/)(Cargo\.toml|\.gitattributes)$/.test(path);
}

export function isAttributes(path: string): boolean {
  return posix.basename(path) === ".gitattributes";
}

/** Whether a snapshot must list the file. */
export function isListed(path: string): boolean {
  return bearsOnReview(path) || isChangelog(path) || looksLikeConfig(path);
}

const CHANGELOG_NAME =
  /(^|[/._-])(change[_-]?(s|log|set)s?|history|news|releases?|breaking|migrat(ing|ions?)|upgrad(e|ing))([/._-]|$)/i;

/** A changelog or a guide to upgrading, or one entry in a folder of them. */
export function isChangelog(path: string): boolean {
  return /(\.(md|markdown|rst|txt|adoc)|(^|\/)[^./]+)$/i.test(path) && CHANGELOG_NAME.test(path);
}

/** A snapshot of files held in memory. */
export function snapshotOf(contents: Readonly<Record<string, string | Uint8Array>>): Snapshot {
  const bytes = new Map(Object.entries(contents).map(([path, content]) => [path, Buffer.from(content)]));
  return {
    files: new Map([...bytes].map(([path, content]) => [path, { size: content.length }])),
    read: () => Promise.resolve(bytes),
  };
}

/** Whether two snapshots with ids hold the same code. */
export function haveSameCode(a: Snapshot, b: Snapshot): boolean {
  return [...a.files.keys(), ...b.files.keys()]
    .filter(bearsOnReview)
    .every(
      (path) => a.files.has(path) === b.files.has(path) && a.files.get(path)?.id === b.files.get(path)?.id,
    );
}

/** Where the manifest of a file's package could be, the nearest place first. */
export function manifestsAbove(path: string): string[] {
  const folder = posix.dirname(path);
  return [posix.join(folder, "Cargo.toml"), ...(folder === "." ? [] : manifestsAbove(folder))];
}
