// Works out what `--fix` and `--diff` would change. Both print or write only the outcome, so no file is left half fixed.

import { applyFixes } from "../../review/apply-fixes.js";
import type { Finding, Report } from "../../review/report.js";
import type { Snapshot } from "../../review/snapshot.js";
import { isFixable } from "../formats/result.js";

const MOST_PASSES = 10;

export interface FixedFile {
  path: string;
  /** The content that was reviewed. */
  before: Uint8Array;
  after: Uint8Array;
}

export interface FixOutcome {
  before: Report;
  /** What remains once `files` are written. */
  after: Report;
  /** The files that `after` is about. */
  head: Snapshot;
  fixed: Finding[];
  files: FixedFile[];
}

/**
 * Fixes and reviews in turns, and writes nothing. One fix can bring the next to light, as when a method only needed
 * `self` to call the fixed one.
 */
export async function fixInMemory(
  original: Snapshot,
  review: (head: Snapshot) => Promise<Report>,
): Promise<FixOutcome> {
  // Each file is read once, so a fix applies to the bytes that were reviewed, whatever an editor saves meanwhile.
  const reviewed = new Map<string, Uint8Array>();
  const edited = new Map<string, Uint8Array>();
  const contentOf = (path: string): Uint8Array => edited.get(path) ?? reviewed.get(path) ?? new Uint8Array();
  const currentHead = (): Snapshot => ({
    files: new Map([
      ...original.files,
      ...[...edited].map(([path, { length }]) => [path, { size: length }] as const),
    ]),
    async read(paths) {
      for (const [path, content] of await original.read(paths.filter((path) => !reviewed.has(path)))) {
        reviewed.set(path, content);
      }
      return new Map(paths.map((path) => [path, contentOf(path)]));
    },
  });

  const before = await review(currentHead());
  const fixed = new Map<string, Finding>();
  let after = before;
  for (let pass = 0; pass < MOST_PASSES && after.findings.some(isFixable); pass++) {
    const fixable = after.findings.filter(isFixable);
    const fixes = fixable.flatMap(({ fix }) => fix ?? []);
    const contents = await currentHead().read([...new Set(fixes.map(({ path }) => path))]);
    for (const [path, content] of contents) {
      const ownFixes = fixes.filter((fix) => fix.path === path);
      edited.set(path, applyFixes(content, ownFixes));
    }
    for (const finding of fixable) {
      fixed.set(identityKey(finding), finding);
    }
    after = await review(currentHead());
  }
  for (const finding of after.findings) {
    fixed.delete(identityKey(finding));
  }

  const files = [...reviewed.keys()].filter((path) => edited.has(path)).sort();
  return {
    before,
    after,
    head: currentHead(),
    fixed: [...fixed.values()],
    files: files.map((path) => ({
      path,
      before: reviewed.get(path) ?? contentOf(path),
      after: contentOf(path),
    })),
  };
}

function identityKey({ identity }: Finding): string {
  return `${identity.key} ${identity.scope}`;
}
