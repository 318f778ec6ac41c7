import type { Config } from "../review/config.js";
import { type Finding, type Report, severity } from "../review/report.js";

/** What the reports of one head against several bases all say. For a merge, that is what no parent already had. */
export function commonReport([first, ...others]: readonly [Report, ...Report[]], config: Config): Report {
  if (others.length === 0) {
    return first;
  }
  function common<Entry>(entriesOf: (report: Report) => Entry[], keyOf: (entry: Entry) => unknown): Entry[] {
    const key = (entry: Entry): string => JSON.stringify(keyOf(entry));
    const keys = others.map((report) => new Set(entriesOf(report).map(key)));
    return entriesOf(first).filter((entry) => keys.every((known) => known.has(key(entry))));
  }
  const identity = (finding: Pick<Finding, "identity">): unknown => finding.identity;
  const failing = new Set(
    common(
      ({ skipped }) => skipped.filter(({ failsGate }) => failsGate),
      ({ path }) => path,
    ),
  );
  const shared = {
    findings: common(({ findings }) => findings, identity),
    silenced: common(({ silenced }) => silenced, identity),
    changes: common(
      ({ changes }) => changes,
      ({ item, path, subject }) => [item, path, subject],
    ),
    suppressions: common(
      ({ suppressions }) => suppressions,
      ({ rule, path, line }) => [rule, path, line],
    ),
    skipped: common(
      ({ skipped }) => skipped,
      ({ path }) => path,
    ).map((file) => (failing.has(file) ? file : { ...file, failsGate: undefined })),
  };
  const { failOn } = config;
  const fails =
    failOn !== "never" && shared.findings.some(({ level }) => severity[level] >= severity[failOn]);
  return { ...first, ...shared, conclusion: fails ? "failure" : "success" };
}
