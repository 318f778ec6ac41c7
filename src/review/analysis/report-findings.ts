// From what a change introduced to the report's findings: leaves out repeats and what stands in files that are not
// reported on, lists what is hidden as silenced, and only then works out the fixes, which are the costly part.

import { compareTexts } from "../../collections.js";
import { siteOfSubject } from "../../rules/sites.js";
import { containsWord } from "../../rust/load/word-search.js";
import { containsOffset } from "../../rust/syntax/spans.js";
import { ownerFor } from "../../rust/types/owner.js";
import { parentOf } from "../../rust/types/subjects.js";
import type { Finding, Report, SilencedFinding } from "../report.js";
import { findingsOnBreaks } from "./break-findings.js";
import { type Change, writtenModulesAt } from "./change.js";
import type { Examination } from "./examine.js";
import { toFinding, toSilenced, withRefusal } from "./findings.js";
import type { Pacer } from "./pacer.js";
import { isSilenced, type RatedDiagnosis, withoutOverlaps } from "./rating.js";
import { withProposedFix } from "./run-rule.js";
import type { Suppressions } from "./suppressions.js";

export async function reportFindings(
  examinations: readonly Examination[],
  suppressions: Suppressions,
  change: Change,
  pacer: Pacer,
): Promise<Pick<Report, "findings" | "silenced">> {
  const brokenAtBase = brokenCodeAtBase(change);
  const introduced = examinations
    .flatMap((examination) => examination.introduced)
    .filter((found) => standsInSource(found, change) && !wasInBrokenCode(found, brokenAtBase, change))
    .map((found) => {
      const exclusion = !isSilenced(found) && change.exclusionOf(found.at.module.file.path);
      return exclusion ? { ...found, hiding: suppressions.ofExclusion(exclusion) } : found;
    });
  const shown = onceForEachMacro(
    withoutOverlaps(introduced),
    examinations.flatMap(({ old }) => old),
    change,
  );
  const onReceivers = introduced
    .filter(({ rule, level }) => rule.cause === "receiver" && level !== "note")
    .map((found) => toFinding({ ...found, fix: undefined }));
  const breaks = findingsOnBreaks(onReceivers, suppressions, change);
  const findings = await pacer.map(shown, (found): Finding =>
    withRefusal(toFinding(withFix(found, change)), found.hiding),
  );
  const silenced = introduced.flatMap((found) =>
    found.hiding && isSilenced(found)
      ? toSilenced(toFinding({ ...found, fix: undefined }), found.hiding)
      : [],
  );
  return {
    findings: distinct([...findings.filter((finding) => !breaks.replaces(finding)), ...breaks.findings]),
    silenced: distinct([...silenced, ...breaks.silenced]),
  };
}

/** A file that several targets mount is reviewed in one of them. */
function standsInSource({ at: { module } }: RatedDiagnosis, change: Change): boolean {
  const { file, crate } = module;
  return (
    change.isAskedFor(file.path) &&
    change.isInReviewedPackage(file.path) &&
    !file.isRefused &&
    change.head.packageOf(file.path)?.crateOf(file) === crate
  );
}

function withFix(found: RatedDiagnosis, change: Change): RatedDiagnosis {
  const settled = withProposedFix(found);
  const path = settled.fix?.module.file.path;
  const mayEdit = path === undefined || (change.isReportedOn(path) && change.isInReviewedPackage(path));
  return mayEdit ? settled : { ...settled, fix: undefined };
}

/** The stretches of the changed files that could not be parsed at the base. */
function brokenCodeAtBase({ base, paths }: Change): string[] {
  return paths.base.flatMap((path) => {
    const file = base?.file(path);
    const broken = file?.facts.items.opaque.filter(({ kind }) => kind === "syntax-error") ?? [];
    return broken.flatMap((span) => file?.slice(span) ?? []);
  });
}

/** Mending a file does not introduce what was already written, in it or about its types. */
function wasInBrokenCode(
  { at, subject }: RatedDiagnosis,
  broken: readonly string[],
  { base }: Change,
): boolean {
  if (!broken.some((text) => containsWord(text, parentOf(subject).name))) {
    return false;
  }
  const { file } = at.module;
  const line = file.slice(file.lineSpan(file.position(at.span.start).line)).trim();
  return base?.file(file.path)?.text.includes(line) ?? false;
}

/** Many calls of one macro give one finding in its definition, and none if the definition had it at the base. */
function onceForEachMacro(
  introduced: readonly RatedDiagnosis[],
  old: readonly RatedDiagnosis[],
  change: Change,
): RatedDiagnosis[] {
  const keyOf = ({ rule, sharedBy }: RatedDiagnosis): string => `${rule.id} ${sharedBy}`;
  const seen = new Set(old.map(keyOf));
  return introduced.toSorted(inOrderOfTypes).filter((found) => {
    if (found.sharedBy === undefined) {
      return true;
    }
    const isFirst = !seen.has(keyOf(found));
    seen.add(keyOf(found));
    return isFirst && !isInUnchangedMacro(found, change);
  });
}

/** Which finding stands for the others must not depend on the order in which they were examined. */
function inOrderOfTypes(a: RatedDiagnosis, b: RatedDiagnosis): number {
  const [first, second] = [a, b].map(({ subject, at }) => {
    const { def } = parentOf(subject);
    const { module, span } = (def && siteOfSubject(ownerFor(def))) ?? at;
    return { path: module.file.path, ...module.file.position(span.start) };
  }) as [Place, Place];
  return compareTexts(first.path, second.path) || first.line - second.line || first.column - second.column;
}

type Place = { path: string; line: number; column: number };

function isInUnchangedMacro({ at: { module, span } }: RatedDiagnosis, { base }: Change): boolean {
  const definition = module.items.opaque.find((fact) => containsOffset(fact, span.start));
  const before = writtenModulesAt(base, module.file.path)[0]?.file.text;
  return !!definition && !!before?.includes(module.file.slice(definition));
}

/** A file that is mounted twice gives each finding twice. */
function distinct<Entry extends Finding | SilencedFinding>(entries: readonly Entry[]): Entry[] {
  const keyOf = (entry: Entry): string =>
    [entry.identity.key, entry.path, entry.line, "column" in entry ? entry.column : ""].join();
  return [...new Map(entries.toReversed().map((entry) => [keyOf(entry), entry])).values()];
}
