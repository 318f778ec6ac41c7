// Skipped files, silenced findings and unknown rules. They are no findings, but a report that hid them would claim
// more than was checked.

import { posix } from "node:path";
import type { Level, Report, SkippedFile } from "../../review/report.js";

/** More excluded files than this, with one reason, become one remark where all code is new. */
const MOST_LISTED = 3;

/** What a report says beside its findings, in one shape for the formats that list it. */
export interface Remark {
  label: "skipped" | "silenced" | "unknown-rule";
  level: Level;
  path: string;
  line?: number;
  message: string;
}

/** A change has each of its files named. With `isAllNew`, there may be thousands of vendored ones. */
export function remarksOf({ report, isAllNew }: { report: Report; isAllNew?: boolean }): Remark[] {
  return [
    ...(isAllNew ? foldExcluded(report.skipped) : report.skipped).map(skippedRemark),
    ...report.silenced.map(({ rule, item, path, line, side, by }): Remark => {
      const message = `${rule} on \`${item}\`, by ${by}`;
      return { label: "silenced", level: "note", path, line: side === "base" ? undefined : line, message };
    }),
    ...report.unknownRules.map(({ name, path, line, nearest }): Remark => {
      const advice = nearest ? `did you mean \`${nearest}\`?` : "`impl-review explain` lists the rules";
      const message = `there is no rule \`${name}\`, so this \`allow\` hides nothing; ${advice}`;
      return { label: "unknown-rule", level: "warning", path, line, message };
    }),
  ];
}

function skippedRemark({ path, reason, kind, failsGate }: SkippedFile): Remark {
  if (failsGate) {
    return {
      label: "skipped",
      level: "error",
      path,
      message: `${reason}; this fails the gate (fail-on-skipped)`,
    };
  }
  return { label: "skipped", level: kind === "excluded" ? "note" : "warning", path, message: reason };
}

function foldExcluded(skipped: readonly SkippedFile[]): SkippedFile[] {
  const excluded = skipped.filter(({ kind }) => kind === "excluded");
  const folded = [...new Set(excluded.map(({ reason }) => reason))].flatMap((reason): SkippedFile[] => {
    const files = excluded.filter((file) => file.reason === reason);
    return files.length <= MOST_LISTED
      ? files
      : [{ kind: "excluded", path: commonFolder(files), reason: `${files.length} files: ${reason}` }];
  });
  return [...skipped.filter(({ kind }) => kind !== "excluded"), ...folded];
}

function commonFolder(files: readonly SkippedFile[]): string {
  let folder = posix.dirname(files[0]?.path ?? "");
  while (folder !== "." && !files.every(({ path }) => path.startsWith(`${folder}/`))) {
    folder = posix.dirname(folder);
  }
  return folder;
}
