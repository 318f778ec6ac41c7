// The analysing half of a review, from a task to its part of the report. It reads nothing: as soon as a step has asked
// for a file that the task lacks and cannot be given at once, it gives up and names the file, and is run again with it.

import type { Module } from "../../rust/load/module.js";
import { implsIn } from "../../rust/types/impls.js";
import { ownerOf } from "../../rust/types/owner.js";
import { type Subject, subjectsIn, subjectsOfType } from "../../rust/types/subjects.js";
import type { ImplChange, SkippedFile } from "../report.js";
import type { AnalysisTask, FileLoader, PartialReport, TaskResult } from "../task.js";
import { compareApi } from "./api/index.js";
import { Change, modulesWithWordsAt, writtenModulesAt } from "./change.js";
import { differenceOf, type PartChange } from "./difference.js";
import { Examiner } from "./examine.js";
import { ChangeHistory } from "./history.js";
import { implChanges } from "./impl-changes.js";
import { Lineage } from "./lineage.js";
import { Pacer } from "./pacer.js";
import { type Part, partsOf } from "./parts.js";
import { reachOf } from "./reach/index.js";
import { reportFindings } from "./report-findings.js";
import { keywordsOfSubjects } from "./run-rule.js";
import { isSource, missingModulesOf, problemOf, unreadContext } from "./skipped.js";
import { SourceCache } from "./source-cache.js";
import { Suppressions, unknownRulesAmong } from "./suppressions.js";

export async function analyse(task: AnalysisTask, loadFile?: FileLoader): Promise<TaskResult> {
  const cache = new SourceCache(task.cache);
  const change = new Change(task, cache, loadFile);
  const report = await analyseChange(change, new Pacer());
  const paths = change.wanted;
  if (paths || !report) {
    return { kind: "wants-files", paths: paths ?? { head: [], base: [] }, ...cache.stats };
  }
  cache.releaseUnshared((path) => change.mayServeOtherTask(path));
  return { kind: "done", report, ...cache.stats };
}

/** `undefined` once files are wanted, as later steps would be wasted. */
async function analyseChange(change: Change, pacer: Pacer): Promise<PartialReport | undefined> {
  if (change.task.apiOf) {
    const nothing = {
      findings: [],
      silenced: [],
      skipped: [],
      changes: [],
      suppressions: [],
      unknownRules: [],
    };
    return { ...nothing, ...(await compareApi([], change, pacer)) };
  }
  await mountChangedFiles(change, pacer);
  if (change.wanted) {
    return undefined;
  }
  const difference = change.base ? differenceOf(change) : [];
  const lineage = change.base && new Lineage(change, difference);
  const suppressions = new Suppressions(change);
  const examiner = new Examiner(
    change.task.config,
    suppressions,
    lineage && new ChangeHistory(lineage, change),
  );
  const keywords = keywordsOfSubjects(examiner.rules);
  const followsChange = lineage && !change.task.exhaustive && !isSweeping(difference, change);
  const reached = followsChange
    ? await reachOf(difference, lineage, change, keywords, pacer)
    : await reachAll(change, keywords, pacer);
  if (change.wanted) {
    return undefined;
  }
  const subjects = [...reached].filter(({ module }) => change.reviewed.has(module.crate.pkg));
  const examinations = [
    ...(await pacer.map(subjects, (subject) => examiner.examine(subject))),
    examiner.examineRemoved(),
  ];
  const api = await compareApi(difference, change, pacer);
  if (change.wanted) {
    return undefined;
  }
  const { findings, silenced } = await reportFindings(examinations, suppressions, change, pacer);
  const reported = change.paths.head.filter((path) => change.isReportedOn(path));
  const skipped = await skippedAmong(reported, change, pacer);

  return {
    findings,
    silenced,
    skipped,
    changes: listImplChanges(difference, reported, change, lineage),
    ...api,
    suppressions: suppressions.added,
    unknownRules: unknownRulesAmong(suppressions.added),
  };
}

/** A change of so many parts costs more to follow than the packages do to examine. */
function isSweeping(difference: readonly PartChange[], { reviewed }: Change): boolean {
  const files = [...reviewed].reduce((sum, { paths }) => sum + paths.length, 0);
  return difference.length > Math.max(MOST_PARTS_OF_A_SMALL_CHANGE, 3 * files);
}

const MOST_PARTS_OF_A_SMALL_CHANGE = 200;

/** Parses the changed files, and places each in its crate. */
async function mountChangedFiles(change: Change, pacer: Pacer): Promise<void> {
  const head = change.paths.head.filter((path) => change.base !== undefined || change.isExamined(path));
  await pacer.map(head, (path) => {
    const [module] = writtenModulesAt(change.head, path);
    // Syntax trees are freed only while other work makes garbage. In a row at the end, they would pile up.
    if (change.task.checksBodies && change.isReportedOn(path)) {
      module?.file.findAnyProblem();
    }
  });
  await pacer.map(change.paths.base, (path) => writtenModulesAt(change.base, path));
}

/** Every subject of the reviewed packages. */
async function reachAll(change: Change, keywords: readonly string[], pacer: Pacer): Promise<Set<Subject>> {
  const reached = new Set<Subject>();
  const paths = [...change.reviewed].flatMap((pkg) => pkg.paths);
  const examined = change.base ? paths : paths.filter((path) => change.isExamined(path));
  await pacer.map(examined, (path) => {
    for (const module of modulesWithWordsAt(change.head, path, keywords)) {
      // A finding about a type may stand on a trait impl, though the type's own file is not examined.
      const impls = implsIn(module).filter(({ fact }) => !fact.trait || examined.length < paths.length);
      const owners = impls.map(ownerOf).filter((owner) => !reached.has(owner));
      for (const subject of [
        ...subjectsIn(module),
        ...(examined.length < paths.length ? [...new Set(owners)].flatMap(subjectsOfType) : owners),
      ]) {
        reached.add(subject);
      }
    }
  });
  return reached;
}

async function skippedAmong(paths: readonly string[], change: Change, pacer: Pacer): Promise<SkippedFile[]> {
  const own = await pacer.map(paths, (path) => [
    ...problemOf(path, change),
    ...missingModulesOf(path, change),
  ]);
  return [...new Map([...own.flat(), ...unreadContext(change)].map((file) => [file.path, file])).values()];
}

/** The items of a file that is not reported on, or not read in full, on either side would look added or removed. */
function listImplChanges(
  difference: readonly PartChange[],
  reported: readonly string[],
  change: Change,
  lineage: Lineage | undefined,
): ImplChange[] {
  const { head, base } = change;
  if (!base) {
    return implChanges(
      [],
      reported.flatMap((path) => writtenModulesAt(head, path).flatMap(partsOf)),
    );
  }
  const isListed = (path: string): boolean =>
    (change.isChanged(path) || !head.has(path)) &&
    change.isReportedOn(path) &&
    [head, base].every((side) => !side.has(path) || !side.file(path)?.problem) &&
    (!head.has(path) || isSource(head, path));
  const items = (kind: PartChange["kind"]): Part[] =>
    difference
      .filter((one) => one.kind === kind && isWritten(one.part.module) && isListed(one.part.module.file.path))
      .map(({ part }) => part);
  return implChanges(items("removed"), items("added"), lineage);
}

function isWritten(module: Module): boolean {
  return module.file === module.writtenFile;
}
