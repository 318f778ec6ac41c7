// Names the files that were not read in full, and says which of them fail the gate. Those are each changed file, and
// an unchanged one only if none of it could be read, as that holds back findings in other files.

import { code } from "../../rules/wording.js";
import type { Workspace } from "../../rust/load/workspace.js";
import type { SourceFile } from "../../rust/syntax/source-file.js";
import { gated } from "../conclusion.js";
import type { SkippedFile } from "../report.js";
import { type Change, writtenModulesAt } from "./change.js";

const NOT_MOUNTED = "no target of its package has it as a module";
const MISSING =
  "declared with `mod`, but missing or not a regular file; findings that it could disprove are left out";

/** For a changed file that is reported on. */
export function problemOf(path: string, change: Change): SkippedFile[] {
  const { head, base, task } = change;
  const file = head.file(path);
  if (!file) {
    return [];
  }
  const wasReadable = (): boolean => isSource(base, path) && base?.file(path)?.isRefused === false;
  if (!isSource(head, path)) {
    return [{ path, reason: NOT_MOUNTED, kind: "excluded" }];
  }
  const reason = (task.checksBodies ? file.findAnyProblem() : file.problem) ?? tooLargeCallsIn(path, head);
  if (reason === undefined) {
    return [];
  }
  const kind = file.isRefused ? "unreadable" : "partial";
  return [gated({ path, reason, kind }, file.isRefused && wasReadable(), task.config)];
}

/** Whether the file is code of a crate, and not data such as the input of a test. */
export function isSource(workspace: Workspace | undefined, path: string): boolean {
  const pkg = workspace?.packageOf(path);
  return !!pkg && (pkg.isBesideSources(path) || writtenModulesAt(workspace, path).length > 0);
}

/** The files that `mod` lines of a changed file name in vain. */
export function missingModulesOf(path: string, change: Change): SkippedFile[] {
  const { head, base, task } = change;
  const [module] = writtenModulesAt(head, path);
  return (module?.crate.tree.missingBelow(module.file) ?? []).map((lost) =>
    gated({ path: lost.path, reason: MISSING, kind: "unreadable" }, !!base?.has(lost.path), task.config),
  );
}

/** The unchanged files of the reviewed packages that the analysis needed, and could not read. */
export function unreadContext(change: Change): SkippedFile[] {
  const isUnread = (file: SourceFile): boolean => file.isUnread || (file.isParsed && file.isRefused);
  return change.head.filesUsed
    .filter((file) => isUnread(file) && !change.isChanged(file.path) && change.isInReviewedPackage(file.path))
    .filter(({ path }) => change.isReportedOn(path) && isSource(change.head, path))
    .map((file) => ({ path: file.path, reason: file.problem ?? "", kind: "unreadable" }));
}

function tooLargeCallsIn(path: string, head: Workspace): string | undefined {
  const [first] = [...(head.tooLargeCalls.get(path) ?? [])].sort();
  return (
    first && `read only in part: calls of ${code(`${first}!`)} write more than the limit of the expander`
  );
}
