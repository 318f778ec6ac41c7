import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { applyFixes } from "../review/apply-fixes.js";
import type { Finding, Report } from "../review/report.js";
import type { Snapshot } from "../review/snapshot.js";
import { CommandError } from "./failure.js";
import { isFixable } from "./formats/result.js";
import { replaceFile } from "./replace-file.js";

const MOST_PASSES = 10;

/** One fix can bring the next to light, as when a method only needed `self` to call the fixed one. */
export async function fixUntilSettled(
  root: string,
  workTree: Snapshot,
  review: (head: Snapshot) => Promise<Report>,
): Promise<{ report: Report; fixed: Finding[] }> {
  const files = new Map(workTree.files);
  const reviewedDigests = new Map<string, string>();
  const head: Snapshot = {
    files,
    async read(paths) {
      const contents = await workTree.read(paths);
      for (const [path, content] of contents) {
        reviewedDigests.set(path, digest(content));
      }
      return contents;
    },
  };

  const fixed = new Map<string, Finding>();
  let report = await review(head);
  for (let pass = 0; pass < MOST_PASSES; pass++) {
    const fixable = report.findings.filter(isFixable);
    if (fixable.length === 0) {
      break;
    }
    for (const [path, content] of fixedContents(root, fixable, reviewedDigests)) {
      replaceFile(join(root, path), content);
      files.set(path, { size: content.length });
    }
    for (const finding of fixable) {
      fixed.set(nameOf(finding), finding);
    }
    report = await review(head);
  }
  for (const finding of report.findings) {
    fixed.delete(nameOf(finding));
  }
  return { report, fixed: [...fixed.values()] };
}

/** Works out all files before any is written. */
function fixedContents(
  root: string,
  findings: readonly Finding[],
  reviewedDigests: ReadonlyMap<string, string>,
): [string, Uint8Array][] {
  const fixes = findings.flatMap(({ fix }) => fix ?? []);
  return [...new Set(fixes.map(({ path }) => path))].map((path) => {
    const content = readFileSync(join(root, path));
    if (digest(content) !== reviewedDigests.get(path)) {
      throw new CommandError(`\`${path}\` changed during the review, so it was not fixed`, "run --fix again");
    }
    const ownFixes = fixes.filter((fix) => fix.path === path);
    return [path, applyFixes(content, ownFixes)];
  });
}

function nameOf({ identity }: Finding): string {
  return `${identity.key} ${identity.scope}`;
}

function digest(content: Uint8Array): string {
  return createHash("sha256").update(content).digest("hex");
}
