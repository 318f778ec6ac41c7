// Compares the reports of two builds on the same source. A new wording or position alone is no difference.
import type { Finding, Report } from "./builds.js";

export type Difference =
  | { kind: "appeared" | "went"; finding: Finding }
  | { kind: "changed"; finding: Finding; oldLevel: Finding["level"] };

const itemOf = ({ rule, path, item }: Finding): string => JSON.stringify([rule, path, item]);
const lineOf = (finding: Finding): string => `${itemOf(finding)}${finding.line}`;

/** One item can have several findings of a rule, so they are paired by line first, and then in order. */
export function differencesBetween(before: readonly Finding[], after: readonly Finding[]): Difference[] {
  const differences: Difference[] = [];
  const went = new Set(before);
  const appeared = new Set(after);
  for (const keyOf of [lineOf, itemOf]) {
    const unpaired = new Map<string, Finding[]>();
    for (const finding of went) {
      unpaired.set(keyOf(finding), [...(unpaired.get(keyOf(finding)) ?? []), finding]);
    }
    for (const finding of appeared) {
      const old = unpaired.get(keyOf(finding))?.shift();
      if (old) {
        went.delete(old);
        appeared.delete(finding);
        if (old.level !== finding.level) {
          differences.push({ kind: "changed", finding, oldLevel: old.level });
        }
      }
    }
  }
  return [
    ...[...appeared].map((finding) => ({ kind: "appeared" as const, finding })),
    ...[...went].map((finding) => ({ kind: "went" as const, finding })),
    ...differences,
  ];
}

/** Whether a maintainer would get a comment from either build. */
export function isAboutAComment({ kind, finding }: Difference): boolean {
  return kind === "changed" || finding.level !== "note";
}

export function describeDifference(difference: Difference): string[] {
  const { rule, level, item, path, line, message } = difference.finding;
  const levels = difference.kind === "changed" ? `${difference.oldLevel} -> ${level}` : level;
  return [`${difference.kind} ${levels} ${rule} ${item} ${path}:${line}`, `    ${message}`];
}

/** A file that only one build reads explains why its findings came or went. */
export function describeSkips(before: Report, after: Report): string[] {
  const onlyIn = (one: Report, other: Report): Report["skipped"] => {
    const paths = new Set(other.skipped.map(({ path }) => path));
    return one.skipped.filter(({ path }) => !paths.has(path));
  };
  return [
    ...onlyIn(after, before).map(({ path, reason }) => `now skipped ${path}: ${reason}`),
    ...onlyIn(before, after).map(({ path }) => `no longer skipped ${path}`),
  ];
}
