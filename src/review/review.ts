// The engine's entry point: two snapshots in, a report out. It plans the review, has the analysis run, and reads what
// the analysis asks for until it asks for nothing more. This half does the reading; analysis/ does none.

import { availableParallelism } from "node:os";
import type { PackageListing } from "../rust/load/workspace.js";
import { byteLengthOf } from "../rust/syntax/decode.js";
import { conclusionOf } from "./conclusion.js";
import { type Config, defaultConfig } from "./config.js";
import { limits } from "./limits.js";
import { misplacedConfigs } from "./misplaced-config.js";
import type { NewsOptions } from "./news/options.js";
import { type Plan, planReview } from "./plan.js";
import { Reader } from "./reader.js";
import { type Finding, type Report, type ReviewStats, severity } from "./report.js";
import type { Snapshot } from "./snapshot.js";
import type { Analyser, AnalysisTask, FileLoader, News, PartialReport } from "./task.js";
import { analyseInline } from "./worker-pool.js";

export interface ReviewOptions extends NewsOptions {
  head: Snapshot;
  /** Without it, all code is new. */
  base?: Snapshot;
  config?: Config;
  /** Reports only on these files and folders of the snapshot. Paths in the report stay relative to its root. */
  within?: string | readonly string[];
  /** Examines every type of a touched package, not only those that the change can affect. Slower; for tests. */
  exhaustive?: boolean;
  /** Runs no rules, and compares the whole API of the packages with these names. It needs a base. */
  apiOf?: readonly string[];
  /** By default the work is done on the calling thread. */
  analyser?: Analyser;
  /** Facts are kept by blob id for later reviews with the same scope, and for no others. */
  cacheScope?: string;
  /** The time limit for one package, if it is not the usual one. */
  packageMilliseconds?: number;
  signal?: AbortSignal;
  /** Counts packages. */
  onProgress?: (done: number, total: number) => void;
}

interface Run extends ReviewOptions {
  config: Config;
  within: readonly string[];
  plan: Plan;
  reader: Reader;
  stats: ReviewStats;
  news?: readonly News[];
}

/** Rejects with a `ReviewError` past a limit, or with whatever a snapshot's `read` rejects with. */
export async function review(options: ReviewOptions): Promise<Report> {
  const { config = defaultConfig } = options;
  const places = [options.within ?? []].flat();
  const within = places.includes("") ? [] : places;
  const reader = new Reader(options, options.cacheScope);
  const stats = { filesRead: 0, filesParsed: 0, cacheHits: 0 };
  const plan = await planReview({ ...options, config, within }, reader);
  const parts = plan ? await analyseWithNews({ ...options, config, within, plan, reader, stats }) : [];
  const misplaced = misplacedConfigs(options.head, reader.files.head);

  const findings = parts.flatMap((part) => part.findings).sort(byImportance);
  const skipped = [...(plan?.skipped ?? []), ...parts.flatMap((part) => part.skipped)];
  // How all code is shared out depends on the number of cores, which must not show in the report.
  const inOrder = <Entry extends { path: string }>(entries: Entry[]): Entry[] =>
    options.base ? entries : entries.sort(byPath);
  return {
    conclusion: conclusionOf({ findings, skipped }, config),
    findings,
    changes: inOrder(parts.flatMap((part) => part.changes)),
    ...(options.base && {
      api: parts.flatMap((part) => part.api ?? []),
      apiNotChecked: parts.flatMap((part) => part.apiNotChecked ?? []),
    }),
    skipped: skipped.sort(byPath),
    silenced: parts.flatMap((part) => part.silenced).sort((a, b) => byPath(a, b) || a.line - b.line),
    suppressions: inOrder(parts.flatMap((part) => part.suppressions)),
    unknownRules: inOrder(parts.flatMap((part) => part.unknownRules)),
    ...(misplaced.length > 0 && { misplacedConfigs: misplaced }),
    stats: { ...stats, filesRead: reader.filesRead },
  };
}

function byText(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}

function byPath(a: { path: string }, b: { path: string }): number {
  return byText(a.path, b.path);
}

function byImportance(a: Finding, b: Finding): number {
  return (
    severity[b.level] - severity[a.level] ||
    byPath(a, b) ||
    a.line - b.line ||
    a.column - b.column ||
    byText(a.rule + a.item, b.rule + b.item)
  );
}

/** Whether a break is news is asked only once there is one. If it is, the rules run again and are told so. */
async function analyseWithNews(run: Run): Promise<PartialReport[]> {
  const parts = await analyseAll(run);
  const api = parts[0]?.api ?? [];
  const { head, base, plan, config, analyser, cacheScope, packageMilliseconds, signal } = run;
  if (!base || !plan.layouts.base || run.apiOf || !api.some(({ impact }) => impact === "breaking")) {
    return parts;
  }
  const { judgeBreaks } = await import("./news/index.js");
  const judged = await judgeBreaks(api, {
    ...run,
    snapshots: { head, base },
    layouts: { head: plan.layouts.head, base: plan.layouts.base },
    compare: (sides, crate) =>
      review({ ...sides, apiOf: [crate], config, analyser, cacheScope, packageMilliseconds, signal }),
  });
  const final = judged.news.length > 0 ? await analyseAll({ ...run, news: judged.news }) : parts;
  return final.map((part) => ({ ...part, api: judged.api }));
}

/** A change is one task, as a type may move between its packages. All code is shared out between several. */
async function analyseAll(run: Run): Promise<PartialReport[]> {
  const { reviewed } = run.plan;
  const hasWork = reviewed.length > 0 || run.plan.changed.base.some((path) => !run.plan.exclusions.has(path));
  const shares = run.base && hasWork ? [reviewed] : shareOut(reviewed, run.reader);
  let done = 0;
  return Promise.all(
    shares.map(async (packages) => {
      const report = await analyseInRounds(packages, shares.length > 1, run);
      done += packages.length;
      run.onProgress?.(done, reviewed.length);
      return report;
    }),
  );
}

/** Several for each core, so that no thread is left alone with a large share at the end. */
const SHARES_A_CORE = 8;

/** Neighbours stay together, as they tend to have the same dependencies. The largest share comes first. */
function shareOut(packages: readonly PackageListing[], reader: Reader): PackageListing[][] {
  const bytesOf = ({ paths }: PackageListing): number =>
    paths.reduce((sum, path) => sum + byteLengthOf(reader.files.head.get(path)?.content), 0);
  const total = packages.reduce((sum, pkg) => sum + bytesOf(pkg), 0);
  const shareBytes = Math.min(total / (SHARES_A_CORE * availableParallelism()), limits.shareBytes);
  const shares: { packages: PackageListing[]; bytes: number }[] = [];
  for (const pkg of packages) {
    const open = shares.at(-1);
    if (open && open.bytes + bytesOf(pkg) <= shareBytes) {
      open.packages.push(pkg);
      open.bytes += bytesOf(pkg);
    } else {
      shares.push({ packages: [pkg], bytes: bytesOf(pkg) });
    }
  }
  return shares.sort((a, b) => b.bytes - a.bytes).map((share) => share.packages);
}

const ROUNDS_BEFORE_READING_AHEAD = 2;

async function analyseInRounds(
  packages: PackageListing[],
  isShared: boolean,
  run: Run,
): Promise<PartialReport> {
  const { analyser = analyseInline, plan, reader, signal, stats } = run;
  const task = taskFor(packages, run);
  for (let roundsForOtherPackages = 0; ;) {
    signal?.throwIfAborted();
    const result = await analyser(task, {
      reviewBytes: isShared ? reader.bytesRead : 0,
      cacheScope: run.cacheScope,
      signal,
      loadFile: run.base ? fileLoader(run) : undefined,
    });
    stats.filesParsed += result.filesParsed;
    if (result.kind === "done") {
      stats.cacheHits += result.cacheHits;
      return result.report;
    }
    const { head, base } = plan.layouts;
    const wanted = result.paths.head;
    const others = wanted.map((path) => head.packageOf(path)).filter((pkg) => !packages.includes(pkg));
    roundsForOtherPackages += Number(others.length > 0 || !wanted.length);
    // An analysis that keeps coming back is following paths from one member to the next, so it is read ahead of.
    const ahead =
      roundsForOtherPackages >= ROUNDS_BEFORE_READING_AHEAD || plan.isWide ? [...packages, ...others] : [];
    const further = head.dependencySources(ahead);
    await reader.load({
      head: [...head.withNeighbours(wanted), ...further],
      base: base && [...base.withNeighbours(result.paths.base), ...further],
    });
  }
}

/** Each read may start a process. An analysis that wants files of yet more packages gets them cheaper in one round. */
const MOST_READS_A_ROUND = 24;

function fileLoader({ plan, reader }: Run): FileLoader {
  let reads = 0;
  return (side, path) => {
    const layout = plan.layouts[side];
    if (layout && reads++ < MOST_READS_A_ROUND) {
      const around = layout.isInSourceFolder(path)
        ? layout.withNeighbours([path])
        : layout.packageOf(path).paths;
      reader.loadNow({ [side]: around });
    }
  };
}

function taskFor(packages: readonly PackageListing[], run: Run): AnalysisTask {
  const { plan, reader } = run;
  const { head, base } = plan.layouts;
  const positions = new Map<PackageListing, number>(head.packages.map((pkg, index) => [pkg, index]));
  return {
    head: { packages: head.packages, files: reader.files.head },
    base: base && { packages: base.packages, files: reader.files.base },
    reviewed: packages.flatMap((pkg) => positions.get(pkg) ?? []),
    changed: base ? plan.changed : { head: packages.flatMap(({ paths }) => paths), base: [] },
    exclusions: plan.exclusions,
    within: run.within,
    config: run.config,
    exhaustive: run.exhaustive ?? false,
    apiOf: run.apiOf,
    news: run.news,
    checksBodies: base !== undefined || bytesToReportOn(run) <= limits.whollyParsedBytes,
    packageMilliseconds: run.packageMilliseconds,
    cache: { reviewId: reader.reviewId, isShared: run.cacheScope !== undefined },
  };
}

function bytesToReportOn({ plan, reader }: Run): number {
  const paths = plan.reviewed.flatMap((pkg) => pkg.paths);
  return paths.reduce((sum, path) => sum + byteLengthOf(reader.files.head.get(path)?.content), 0);
}
