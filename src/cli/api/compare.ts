// Compares each library with its baseline, and judges its version.

import { groupBy } from "../../collections.js";
import type { ApiLists } from "../../review/api-groups.js";
import type { Report, SkippedFile } from "../../review/report.js";
import { review, type ReviewOptions } from "../../review/review.js";
import { isTooLow, neededVersion } from "../../review/versions.js";
import { withProgress } from "../progress.js";
import { withAnalyser } from "../with-analyser.js";
import type { Baseline } from "./baselines.js";

export interface ComparedCrate extends Baseline, Required<ApiLists> {
  /** The lowest version for these changes. Nothing if there are none, or if the base has no version. */
  needs?: string;
  isTooLow: boolean;
}

export interface Comparison {
  crates: ComparedCrate[];
  /** What could not be read, and may hide a change. */
  skipped: SkippedFile[];
}

type Settings = Pick<ReviewOptions, "head" | "config" | "packageMilliseconds">;

export async function compare(baselines: readonly Baseline[], settings: Settings): Promise<Comparison> {
  const reports = await withProgress("Comparing", (onProgress) =>
    reportsByCommit(baselines, settings, onProgress),
  );
  const skipped = [...reports.values()]
    .flatMap((report) => report.skipped)
    .filter(({ kind }) => kind !== "excluded");
  return {
    crates: baselines.map((baseline) => judged(baseline, baseline.base && reports.get(baseline.base.commit))),
    skipped: [...new Map(skipped.map((file) => [file.path, file])).values()],
  };
}

/** The libraries that were released together share one review. */
function reportsByCommit(
  baselines: readonly Baseline[],
  settings: Settings,
  onProgress: (done: number, total: number) => void,
): Promise<Map<string, Report>> {
  return withAnalyser(async (analyser) => {
    const reports = new Map<string, Report>();
    let done = 0;
    for (const together of groupBy(baselines, ({ base }) => base?.commit).groups()) {
      const base = together[0]?.base;
      if (base) {
        const apiOf = together.map(({ library }) => library.name);
        // With a scope, the head's files are parsed once for all of the reviews.
        const options = { ...settings, base: base.snapshot, apiOf, analyser, cacheScope: "api" };
        reports.set(base.commit, await review(options));
      }
      onProgress((done += together.length), baselines.length);
    }
    return reports;
  });
}

function judged({ library, base }: Baseline, report: Report | undefined): ComparedCrate {
  const isOwn = ({ crate }: { crate: string }): boolean => crate === library.name;
  const api = report?.api?.filter(isOwn) ?? [];
  const needs = base?.version === undefined ? undefined : neededVersion(base.version, api);
  return {
    library,
    base,
    api,
    apiNotChecked: report?.apiNotChecked?.filter(isOwn) ?? [],
    needs,
    isTooLow: needs !== undefined && library.version !== undefined && isTooLow(library.version, needs),
  };
}
