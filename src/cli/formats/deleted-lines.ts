// A finding on a deleted line has the base's line number. An editor or GitHub would show that on unrelated code.

import type { Finding } from "../../review/report.js";
import { manifestsAbove, type Snapshot } from "../../review/snapshot.js";

/** Such a finding goes to the start of its file, or of its manifest if the file is gone, and says where it stood. */
export function placedAtHead(finding: Finding, head?: Snapshot): Finding {
  if (finding.side !== "base") {
    return finding;
  }
  const { path, line, message } = finding;
  const isGone = head !== undefined && !head.files.has(path);
  return {
    ...finding,
    ...{ side: undefined, line: 1, column: 1, endLine: 1, endColumn: 1 },
    path: isGone ? (manifestsAbove(path).find((manifest) => head.files.has(manifest)) ?? path) : path,
    message: `${message} (\`${path}:${line}\` at the base)`,
  };
}
