import { setImmediate as nextTurn } from "node:timers/promises";
import { withProposedFix } from "../../rules/run-rule.js";
import type { Module } from "../../rust/model/module.js";
import type { Package } from "../../rust/model/package.js";
import type { SourceFile } from "../../rust/source-file.js";
import { containsWord } from "../../rust/tokens.js";
import { isMarkedGenerated } from "../generated.js";
import type { Job, JobResult } from "../job.js";
import { limits, tookTooLong } from "../limits.js";
import type { Finding, SkippedFile } from "../report.js";
import { affectedOwners, ownersIn } from "./affected.js";
import { compare, modulesOf, type Comparison } from "./comparison.js";
import { toFinding } from "./findings.js";
import { historyOf } from "./history.js";
import { implChanges } from "./impl-changes.js";
import { addedSuppressions } from "./suppressions.js";
import { newVerdicts, withoutOverlaps, type Verdict } from "./verdicts.js";

export async function analyse(job: Job): Promise<JobResult> {
  const deadline = performance.now() + limits.packageMilliseconds;
  const comparison = compare(job);
  const { head, base, changed, stats } = comparison;
  const unreported = new Set(job.unreported);
  const isReported = (file: SourceFile): boolean =>
    !unreported.has(file.path) && !isMarkedGenerated(file.text);
  const isReviewed =
    (pkg: Package | undefined) =>
    (file: SourceFile): boolean =>
      isReported(file) && modulesOf(pkg, file).length > 0;

  const affected = job.examineAll || !base ? undefined : affectedOwners(comparison);
  const owners =
    affected ?? (await inTurns(head.files, deadline, (file) => [...modulesOf(head, file)])).flatMap(ownersIn);
  const history = historyOf(comparison);
  const isReportable = (verdict: Verdict): boolean => {
    const { file, crate } = verdict.at.module;
    return (
      isReported(file) &&
      !file.isRefused &&
      head.crateOf(file) === crate &&
      !wasInBrokenCode(verdict, comparison)
    );
  };
  const findings = await inTurns([...new Set(owners)], deadline, (owner) =>
    withoutOverlaps(newVerdicts(owner, job.config, history?.(owner)).filter(isReportable))
      .map(withProposedFix)
      .map((verdict) =>
        verdict.fix && !isReviewed(head)(verdict.fix.module.file) ? { ...verdict, fix: undefined } : verdict,
      )
      .map(toFinding),
  );

  const [oldFiles, newFiles] = [changed.base.filter(isReviewed(base)), changed.head.filter(isReviewed(head))];
  // What cannot be read on one side would look added or removed.
  const broken = new Set([...oldFiles, ...newFiles].filter((file) => file.problem).map(({ path }) => path));
  const wholeModules = (pkg: Package | undefined, files: SourceFile[]): Module[] =>
    files.filter(({ path }) => !base || !broken.has(path)).flatMap((file) => modulesOf(pkg, file));
  const consulted = head.files.filter((file) => file.isParsed && isReviewed(head)(file));
  const checked = new Set(job.checksBodies ? newFiles : []);
  const unreadable = await inTurns(consulted, deadline, (file) => {
    const reason = checked.has(file) ? file.findAnyProblem() : file.problem;
    return reason
      ? [{ path: file.path, reason, kind: file.isRefused ? "unreadable" : "partial" } as const]
      : [];
  });
  return {
    findings: distinct(findings),
    changes: implChanges(wholeModules(base, oldFiles), wholeModules(head, newFiles)),
    silenced: [],
    suppressions: addedSuppressions(oldFiles, newFiles),
    skipped: [...unreadable, ...missingModules(head, consulted)],
    wanted: { head: [...head.workspace.wanted], base: [...(base?.workspace.wanted ?? [])] },
    ...stats,
  };
}

const TURN_MILLISECONDS = 100;

/** Like `flatMap`, but lets the event loop turn now and then: only then are the parser's trees freed. */
async function inTurns<Item, Result>(
  items: readonly Item[],
  deadline: number,
  work: (item: Item) => Result[],
): Promise<Result[]> {
  const results: Result[][] = [];
  let turnStart = performance.now();
  for (const item of items) {
    results.push(work(item));
    if (performance.now() - turnStart < TURN_MILLISECONDS) {
      continue;
    }
    if (performance.now() > deadline) {
      throw tookTooLong();
    }
    await nextTurn();
    turnStart = performance.now();
  }
  return results.flat();
}

function missingModules(pkg: Package, consulted: readonly SourceFile[]): SkippedFile[] {
  const crates = new Set(consulted.flatMap((file) => pkg.crateOf(file) ?? []));
  const missing = [...crates]
    .flatMap((crate) => crate.missingModules)
    .filter(({ declaredIn }) => consulted.includes(declaredIn));
  const reason =
    "declared with `mod`, but missing or not a regular file; findings that it could disprove are left out";
  return [...new Set(missing.map(({ path }) => path))].map((path) => ({ path, reason, kind: "unreadable" }));
}

/** Mending a file does not introduce what was already written, in it or about its types. */
function wasInBrokenCode({ at, owner }: Verdict, { base, changed }: Comparison): boolean {
  const { file } = at.module;
  const line = file.slice(file.lineSpan(file.position(at.span.start).line)).trim();
  const hidTheType = (old: SourceFile): boolean =>
    old.facts.items.opaque.some(
      (part) => part.kind === "syntax-error" && containsWord(old.slice(part), owner.name),
    );
  return (
    changed.base.some(hidTheType) &&
    (base?.files.find(({ path }) => path === file.path)?.text.includes(line) ?? false)
  );
}

/** A file that is mounted twice gives each finding twice. */
function distinct(findings: readonly Finding[]): Finding[] {
  const keyOf = ({ rule, item, path, line, column }: Finding): string =>
    [rule, item, path, line, column].join();
  return [...new Map(findings.toReversed().map((finding) => [keyOf(finding), finding])).values()];
}
