// What every format is given, and how it spells a path.

import { join, posix } from "node:path";
import type { Finding, Report } from "../../review/report.js";
import type { Snapshot } from "../../review/snapshot.js";
import { pathFrom } from "../sources/disk.js";
import type { MergeBase } from "../sources/revisions.js";
import { harmless } from "../terminal.js";

/** What a command has to print. */
export interface Result {
  report: Report;
  /** The folder of the snapshot that the user asked about; empty for its root. */
  folder: string;
  /** Where the snapshot lies on disk, if it does. */
  root?: string;
  /** The files that the report is about, if they are on this machine. */
  head?: Snapshot;
  mergeBase?: MergeBase;
  /** The head has the code of the merge base, so nothing was reviewed. */
  isUnchanged?: boolean;
  /** There was no base to compare with. */
  isAllNew?: boolean;
  /** What `--fix` removed, if it ran. */
  fixed?: readonly Finding[];
  /** Whether `--fix` would work on what was reviewed. */
  canFix?: boolean;
}

export function pathFromFolder({ folder }: Pick<Result, "folder">, path: string): string {
  return folder ? posix.relative(`/${folder}`, `/${path}`) : path;
}

/** For people and editors: it opens from the current folder. */
export function shownPath({ root }: Pick<Result, "root">, path: string): string {
  const shown = harmless(root === undefined ? path : pathFrom(".", join(root, path)) || ".");
  // A GitHub Actions runner takes a line that starts with `::` for a command.
  return /^\s*::/.test(shown) ? `./${shown}` : shown;
}

export function isFixable(finding: Finding): boolean {
  return finding.fix !== undefined && finding.level !== "note";
}
