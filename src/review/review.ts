import { availableParallelism } from "node:os";
import { defaultConfig, type Config } from "./config.js";
import type { Analyser, Job, JobPackage, JobResult } from "./job.js";
import type { Unit } from "./layout.js";
import { limits } from "./limits.js";
import { planReview, type Plan, type Task } from "./plan.js";
import { Reader, type Side } from "./reader.js";
import { severity, type Finding, type Report } from "./report.js";
import type { Snapshot } from "./snapshot.js";
import { analyseInline } from "./worker-pool.js";

export interface ReviewOptions {
  head: Snapshot;
  /** Without it, all code is new. */
  base?: Snapshot;
  config?: Config;
  /** Reports only on this folder or file of the snapshot. Paths in the report stay relative to the snapshot's root. */
  within?: string;
  /** Examines every type of a touched package, not only those that the change can reach. Slower; the same findings. */
  exhaustive?: boolean;
  /** By default the work is done on the calling thread. */
  analyser?: Analyser;
  /** Facts are kept by blob id for later reviews with the same scope, and for no others. */
  cacheScope?: string;
  signal?: AbortSignal;
  /** Counts packages. */
  onProgress?: (done: number, total: number) => void;
}

/** Rejects with a `ReviewError` past a limit, or with whatever a snapshot's `read` rejects with. */
export async function review(options: ReviewOptions): Promise<Report> {
  const { config = defaultConfig, cacheScope } = options;
  const reader = new Reader(options, cacheScope);
  const plan = await planReview({ ...options, config }, reader);
  const results = plan ? await runTasks(plan, reader, { ...options, config }) : [];

  const findings = results.flatMap((result) => result.findings).sort(byImportance);
  const total = (count: "filesParsed" | "cacheHits"): number =>
    results.reduce((sum, result) => sum + result[count], 0);
  const { failOn } = config;
  return {
    conclusion:
      failOn !== "never" && findings.some(({ level }) => severity[level] >= severity[failOn])
        ? "failure"
        : "success",
    findings,
    changes: results.flatMap(({ changes }) => changes),
    skipped: [...(plan?.skipped ?? []), ...results.flatMap(({ skipped }) => skipped)],
    silenced: results.flatMap(({ silenced }) => silenced),
    suppressions: results.flatMap(({ suppressions }) => suppressions),
    stats: { filesRead: reader.filesRead, filesParsed: total("filesParsed"), cacheHits: total("cacheHits") },
  };
}

function byImportance(a: Finding, b: Finding): number {
  const byText = (x: string, y: string): number => (x < y ? -1 : Number(x > y));
  return (
    severity[b.level] - severity[a.level] ||
    byText(a.path, b.path) ||
    a.line - b.line ||
    a.column - b.column ||
    byText(a.rule + a.item, b.rule + b.item)
  );
}

/** A task whose analysis asked for a package that was not read runs again with it. */
async function runTasks(
  plan: Plan,
  reader: Reader,
  options: ReviewOptions & { config: Config },
): Promise<JobResult[]> {
  const { analyser = analyseInline, signal, onProgress } = options;
  const results = new Map<Task, JobResult>();
  for (let pending = plan.tasks; pending.length; pending = plan.tasks.filter((task) => !results.has(task))) {
    signal?.throwIfAborted();
    const pathsOn = (side: Side): string[] =>
      [...new Set(pending.flatMap((task) => task[side] ?? []))].flatMap(({ paths }) => paths);
    await reader.load({ head: pathsOn("head"), base: pathsOn("base") });
    await inParallel(largestFirst(pending, reader), async (task) => {
      signal?.throwIfAborted();
      const result = await analyser(jobFor(task, plan, reader, options), {
        reviewBytes: reader.bytesRead,
        signal,
      });
      if (addWantedPackages(task, result, plan, options)) {
        return;
      }
      results.set(task, result);
      onProgress?.(results.size, plan.tasks.length);
    });
  }
  return plan.tasks.flatMap((task) => results.get(task) ?? []);
}

/** So that no thread is left alone with a large package at the end. */
function largestFirst(tasks: readonly Task[], reader: Reader): Task[] {
  const sizes = new Map(
    tasks.map((task) => [
      task,
      task.head[0]?.paths.reduce((sum, path) => sum + reader.file("head", path).content.length, 0) ?? 0,
    ]),
  );
  return tasks.toSorted((a, b) => (sizes.get(b) ?? 0) - (sizes.get(a) ?? 0));
}

/** Bounded, so that a review of many packages leaves room in a shared pool for other reviews. */
async function inParallel(tasks: readonly Task[], run: (task: Task) => Promise<void>): Promise<void> {
  const queue = [...tasks];
  const lane = async (): Promise<void> => {
    try {
      for (let task = queue.shift(); task; task = queue.shift()) {
        await run(task);
      }
    } finally {
      queue.length = 0;
    }
  };
  await Promise.all(Array.from({ length: availableParallelism() + 1 }, lane));
}

function jobFor(
  task: Task,
  plan: Plan,
  reader: Reader,
  { config, within = "" }: ReviewOptions & { config: Config },
): Job {
  const packages = (side: Side, units: Unit[]): JobPackage[] =>
    units.map(({ manifest, paths }, index) => ({
      manifest,
      dependents: manifest && index === 0 ? plan.layouts[side]?.dependentsOf(manifest.dir) : undefined,
      files: paths.map((path) => reader.file(side, path)),
      requested: within.length > (manifest?.dir.length ?? 0) ? within : undefined,
    }));
  const ownPaths = [task.head[0], task.base?.[0]].flatMap((unit) => unit?.paths ?? []);
  return {
    head: packages("head", task.head),
    base: task.base && packages("base", task.base),
    examineAll: task.examineAll,
    checksBodies: task.base !== undefined || reader.bytesRead <= limits.whollyParsedBytes,
    unreported: ownPaths.filter((path) => !plan.isReported(path)),
    config,
  };
}

function addWantedPackages(
  task: Task,
  { wanted }: JobResult,
  { layouts }: Plan,
  snapshots: Pick<ReviewOptions, Side>,
): boolean {
  const paths = [...wanted.head, ...wanted.base];
  const add = (side: Side): boolean => {
    const units = task[side] ?? [];
    const existing = paths.filter((path) => snapshots[side]?.files.has(path));
    const missing = [...new Set(existing.flatMap((path) => layouts[side]?.unitOf(path) ?? []))].filter(
      (unit) => !units.includes(unit),
    );
    units.push(...missing);
    return missing.length > 0;
  };
  return [add("head"), add("base")].includes(true);
}
