// A finding on a deleted line has the base's line number. An editor or GitHub would show that on unrelated code.

import { posix } from "node:path";
import type { Finding } from "../../review/report.js";
import type { Snapshot } from "../../review/snapshot.js";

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
    path: isGone ? (manifestAbove(path, head) ?? path) : path,
    message: `${message} (\`${path}:${line}\` at the base)`,
  };
}

function manifestAbove(path: string, head: Snapshot): string | undefined {
  const folder = posix.dirname(path);
  const manifest = posix.join(folder, "Cargo.toml");
  if (head.files.has(manifest)) {
    return manifest;
  }
  return folder === "." ? undefined : manifestAbove(folder, head);
}
