import { posix } from "node:path";
import type { Finding, Report } from "../../review/report.js";

/** What a command has to print. */
export interface Result {
  report: Report;
  /** The folder of the snapshot that the user asked about; empty for its root. */
  folder: string;
  /** The base, in words. */
  compared?: string;
  /** What `--fix` removed, if it ran. */
  fixed?: readonly Finding[];
  /** Whether `--fix` would work on what was reviewed. */
  canFix?: boolean;
}

export function pathFromFolder({ folder }: Result, path: string): string {
  return folder ? posix.relative(`/${folder}`, `/${path}`) : path;
}

export function isFixable(finding: Finding): boolean {
  return finding.fix !== undefined && finding.level !== "note";
}
