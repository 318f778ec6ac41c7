import { applyFixes } from "../../src/review/apply-fixes.js";
import { defaultConfig } from "../../src/review/config.js";
import type { Finding } from "../../src/review/report.js";
import { review } from "../../src/review/review.js";
import { snapshotOf } from "../../src/review/snapshot.js";
import { hasUnsafeCode, usesSelf } from "../../src/rust/body/glance.js";
import type { Method } from "../../src/rust/types/impls.js";
import { ownerOf } from "../../src/rust/types/owner.js";
import { returnsOwnType } from "../../src/rust/types/signatures.js";
import { inherentFunctions, placeOf } from "./inventory.js";
import type { ScratchCrate, Sources } from "./scratch-crate.js";
import { absenceProbe, accepted, copyProbe, seed, type Variant, withReceiver } from "./variants.js";

export interface Score {
  /** Needless receivers that were planted, and how many got a comment, a comment or a note, and a comment with a fix. */
  planted: number;
  caught: number;
  found: number;
  fixable: number;
  /** Receivers that rustc shows to be needed or free, and those that were reported all the same. */
  sound: number;
  wrong: string[];
  missed: string[];
}

export interface ReceiverScores {
  consuming: Score;
  needlessMut: Score;
  fixes: number;
  /** Where the crate stops compiling after every fix is applied. */
  brokenAt: string[];
}

/** Every rule that can fix is raised, so that its fixes are tried too. */
export async function findingsIn(sources: Sources): Promise<Finding[]> {
  const config = {
    ...defaultConfig,
    rules: { "needless-mut-receiver": "warning", "prefer-self-type": "warning" } as const,
  };
  return (await review({ head: snapshotOf(sources), config })).findings;
}

export async function scoreReceivers(crate: ScratchCrate): Promise<ReceiverScores> {
  const methods = inherentFunctions(crate.sources).filter(
    ({ fact }) => fact.body && fact.receiver && fact.receiver.kind !== "pointer",
  );
  const passing = (candidates: Method[], make: (method: Method) => Variant): Set<Method> =>
    new Set([...accepted(crate, candidates.map(make))].map(({ original }) => original));
  const absent = passing(methods, absenceProbe);
  const built = methods.filter((method) => !absent.has(method));
  const taking = (kind: string): Method[] => built.filter(({ fact }) => fact.receiver?.kind === kind);
  const copies = passing(built, copyProbe);
  const canShare = passing([...taking("value"), ...taking("mut")], (method) => withReceiver(method, "&self"));

  const asWritten = (method: Method): Variant =>
    withReceiver(method, method.module.file.slice(method.fact.receiver ?? method.fact));
  const plantedValue = taking("ref").map((method) => withReceiver(method, "self"));
  const plantedMut = taking("ref").map((method) => withReceiver(method, "&mut self"));
  const [realValue, realMut] = [taking("value").map(asWritten), taking("mut").map(asWritten)];
  const compiling = accepted(crate, [...plantedValue, ...plantedMut, ...realValue, ...realMut]);
  const seeded = seed(crate.sources, [...compiling]);
  const findings = await findingsIn(seeded.sources);

  const fixed = { ...seeded.sources };
  const fixes = findings.flatMap(({ fix }) => fix ?? []);
  for (const path of new Set(fixes.map((fix) => fix.path))) {
    const inFile = fixes.filter((fix) => fix.path === path);
    fixed[path] = Buffer.from(applyFixes(Buffer.from(fixed[path] ?? ""), inFile)).toString();
  }
  const brokenAt = crate
    .errorsIn(fixed)
    .map(({ path, line, code }) => `${path}: ${code} at ${fixed[path]?.split("\n")[line - 1]?.trim()}`);

  const score = (
    rule: string,
    planted: Variant[],
    isNeedless: (method: Method) => boolean,
    real: Variant[],
  ): Score => {
    const reported = new Map(
      findings
        .filter((finding) => finding.rule === rule)
        .map((finding) => [seeded.at(finding.path, finding.line), finding]),
    );
    const wanted = planted.filter((variant) => compiling.has(variant) && isNeedless(variant.original));
    const isFree = ({ original }: Variant): boolean => rule === "consuming-receiver" && copies.has(original);
    const sound = [
      ...planted.filter(isFree),
      ...real.filter((variant) => isFree(variant) || !canShare.has(variant.original)),
    ];
    // A fix may also change the body; then whether the fixed crate compiles is the verdict.
    const isWrong = (variant: Variant): boolean => {
      const finding = reported.get(variant);
      return (
        !!finding &&
        finding.level !== "note" &&
        (isFree(variant) || ((finding.fix?.edits.length ?? 0) < 2 && !finding.help.includes("&mut self")))
      );
    };
    const missed = wanted.filter((variant) => (reported.get(variant)?.level ?? "note") === "note");
    const places = (variants: Variant[]): string[] => variants.map(({ original }) => placeOf(original));
    return {
      planted: wanted.length,
      caught: wanted.length - missed.length,
      found: wanted.filter((variant) => reported.has(variant)).length,
      fixable: wanted.filter((variant) => !missed.includes(variant) && reported.get(variant)?.fix).length,
      sound: sound.length,
      wrong: places(sound.filter(isWrong)),
      missed: places(missed),
    };
  };
  const usesSelfSafely = (method: Method): boolean => usesSelf(method) && !hasUnsafeCode(method);
  const isNeedlessValue = (method: Method): boolean =>
    !copies.has(method) && usesSelfSafely(method) && !returnsOwnType(method, ownerOf(method.impl));
  return {
    consuming: score("consuming-receiver", plantedValue, isNeedlessValue, realValue),
    needlessMut: score("needless-mut-receiver", plantedMut, usesSelfSafely, realMut),
    fixes: fixes.length,
    brokenAt,
  };
}
