import { apiGroups, type ApiGroups } from "../../review/api-groups.js";
import type { Config } from "../../review/config.js";
import type { Level, Report } from "../../review/report.js";
import type { Outcome } from "./outcomes.js";
import type { ReplayedCommit, ReviewedCommit } from "./review-history.js";

export interface ReplaySummary {
  reviewed: number;
  notReviewed: number;
  /** The reviewed commits that changed Rust code or a manifest, and their changes to `impl` blocks. */
  changedRust: number;
  implChanges: number;
  commented: number;
  gatesFailed: number;
  /** The commits that changed the public API in any way, and those of them that broke it. */
  apiChanged: number;
  apiBroken: number;
  /** The entries of all their API reports. */
  api: Record<keyof ApiGroups, number>;
  /** The rules that found something, the one with the most warnings and errors first. */
  rules: Record<string, Record<Level, number>>;
  /** Counts the warnings and errors. */
  outcomes: Record<Outcome["status"], number>;
}

export function drawsComment({ outcomes }: ReviewedCommit, { maxComments }: Config): boolean {
  return maxComments > 0 && outcomes.size > 0;
}

export function summarise(replayed: readonly ReplayedCommit[], config: Config): ReplaySummary {
  const reviewed = replayed.filter((entry) => entry.kind === "reviewed");
  const rules = new Map<string, Record<Level, number>>();
  for (const { rule, level } of reviewed.flatMap(({ report }) => report.findings)) {
    const counts = rules.get(rule) ?? { error: 0, warning: 0, note: 0 };
    counts[level]++;
    rules.set(rule, counts);
  }
  const outcomes = { open: 0, fixed: 0, removed: 0, silenced: 0 };
  for (const { status } of reviewed.flatMap((entry) => [...entry.outcomes.values()])) {
    outcomes[status]++;
  }
  const total = (count: (report: Report) => number): number =>
    reviewed.reduce((sum, { report }) => sum + count(report), 0);
  const entries = (group: keyof ApiGroups): number => total((report) => apiGroups(report)[group].length);
  return {
    reviewed: reviewed.length,
    notReviewed: replayed.length - reviewed.length,
    changedRust: total(({ stats }) => Number(stats.filesRead > 0)),
    implChanges: total(({ changes }) => changes.length),
    commented: reviewed.filter((entry) => drawsComment(entry, config)).length,
    gatesFailed: reviewed.filter(({ report }) => report.conclusion === "failure").length,
    apiChanged: reviewed.filter(({ report }) => report.api?.length).length,
    apiBroken: reviewed.filter(({ report }) => apiGroups(report).breaking.length > 0).length,
    api: {
      breaking: entries("breaking"),
      added: entries("added"),
      changed: entries("changed"),
      notChecked: entries("notChecked"),
    },
    rules: Object.fromEntries(
      [...rules].sort(([, a], [, b]) => b.error + b.warning - (a.error + a.warning) || b.note - a.note),
    ),
    outcomes,
  };
}
