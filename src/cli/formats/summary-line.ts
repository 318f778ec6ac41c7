// The last line of a report, which gives its conclusion and its counts.

import { counted } from "../../review/counted.js";
import type { Report } from "../../review/report.js";

/** Such as "failed: 1 error, 2 notes; 1 file skipped". */
export function summaryLine({ conclusion, findings, skipped, silenced }: Report): string {
  const levels = ["error", "warning", "note"].flatMap((level) => {
    const count = findings.filter((finding) => finding.level === level).length;
    return count > 0 ? [counted(count, level)] : [];
  });
  const parts = [
    levels.join(", ") || "no findings",
    ...(skipped.length > 0 ? [`${counted(skipped.length, "file")} skipped`] : []),
    ...(silenced.length > 0 ? [`${counted(silenced.length, "finding")} silenced`] : []),
  ];
  return `${conclusion === "success" ? "passed" : "failed"}: ${parts.join("; ")}`;
}
