// Reduces the reviews of one head against several bases to one report, for commits with more than one parent.

import { conclusionOf } from "../review/conclusion.js";
import type { Config } from "../review/config.js";
import type { Report } from "../review/report.js";

type List =
  "api" | "apiNotChecked" | "findings" | "silenced" | "changes" | "suppressions" | "unknownRules" | "skipped";
type Entry<Name extends List> = NonNullable<Report[Name]>[number];

/** What the reports of one head against several bases all say. For a merge, that is what no parent already had. */
export function commonReport([first, ...others]: readonly [Report, ...Report[]], config: Config): Report {
  if (others.length === 0) {
    return first;
  }
  function common<Name extends List>(name: Name, keyOf: (entry: Entry<Name>) => unknown): Entry<Name>[] {
    const listOf = (report: Report): Entry<Name>[] => report[name] ?? [];
    const key = (entry: Entry<Name>): string => JSON.stringify(keyOf(entry));
    const keys = others.map((report) => new Set(listOf(report).map(key)));
    return listOf(first).filter((entry) => keys.every((known) => known.has(key(entry))));
  }

  const alike = new Set(common("skipped", ({ path, failsGate }) => [path, failsGate]));
  const shared = {
    findings: common("findings", ({ identity }) => identity),
    silenced: common("silenced", ({ identity }) => identity),
    changes: common("changes", ({ item, path, subject }) => [item, path, subject]),
    api: common("api", ({ crate, item, kind, impact, after }) => [crate, item, kind, impact, after]),
    apiNotChecked: common("apiNotChecked", ({ crate, item, reason }) => [crate, item, reason]),
    suppressions: common("suppressions", ({ rule, path, line }) => [rule, path, line]),
    unknownRules: common("unknownRules", ({ name, path, line }) => [name, path, line]),
    // A file fails the gate only if it does so against every base.
    skipped: common("skipped", ({ path }) => path).map((file) =>
      alike.has(file) ? file : { ...file, failsGate: false },
    ),
  };
  return { ...first, ...shared, conclusion: conclusionOf(shared, config) };
}
