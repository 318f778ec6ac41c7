import type { AddedSuppression, Finding, ImplChange, Report } from "../../review/report.js";
import type { Assessment } from "../assess.js";
import { code, counted, fileLink, folded, paragraphs, prose, tableRow } from "./markdown.js";

/** GitHub takes 65,535 bytes. The rest is for the headings and fixed text around the findings. */
const SUMMARY_BYTES = 63_000;
const SECTION_BYTES = { notices: 6000, notes: 8000, suppressions: 5000, skipped: 6000, changes: 12_000 };

const HOW_TO_SILENCE =
  "To silence a finding, put `// impl-review: allow(rule-id) <reason>` above the function, `impl` or type. " +
  "To change a rule's level for the repository, set it in `.github/impl-review.yml`.";

export function titleOf({ report, configProblems, touchesRust }: Assessment): string {
  const counts = (["error", "warning", "note"] as const)
    .map((level) => [report.findings.filter((finding) => finding.level === level).length, level] as const)
    .filter(([count]) => count > 0)
    .map(([count, level]) => counted(count, level));
  return [
    ...(configProblems.length > 0 ? ["Invalid configuration"] : []),
    ...(counts.length > 0 ? counts : [touchesRust ? "No findings" : "No Rust changed"]),
    ...(report.skipped.length > 0 ? [`${counted(report.skipped.length, "file")} skipped`] : []),
  ].join(", ");
}

export function summaryOf(assessment: Assessment, notices: readonly string[]): string {
  const { report, filesUrl } = assessment;
  const serious = report.findings
    .filter(({ level }) => level !== "note")
    .map((it) => findingRow(it, filesUrl));
  const opening = paragraphs(verdictOf(assessment), rowsWithin(SECTION_BYTES.notices, notices.map(bullet)));
  const closing = closingSections(report, filesUrl);
  const room = SUMMARY_BYTES - Buffer.byteLength(opening + closing);
  return paragraphs(opening, serious.length > 0 && `### Findings\n\n${rowsWithin(room, serious)}`, closing);
}

export function notDoneSummary(cause: string, details: readonly string[]): string {
  return paragraphs(
    `**The review could not be done**, so this check does not pass: ${prose(cause)}`,
    rowsWithin(SUMMARY_BYTES / 2, details.map(bullet)),
    "To retry, press **Re-run** on this check, or push a commit.",
  );
}

function verdictOf({ report, config, configProblems, touchesRust }: Assessment): string {
  if (configProblems.length > 0) {
    return "**Failed.** This change makes the configuration invalid.";
  }
  const gate = code(`fail-on: ${config.failOn}`);
  if (report.conclusion === "failure") {
    return `**Failed.** This change introduces a finding that reaches ${gate}.`;
  }
  if (report.findings.length > 0) {
    return `**Passed.** No finding below fails the gate (${gate}).`;
  }
  return touchesRust
    ? "**Passed.** This change introduces no findings."
    : "**Passed.** This change touches no Rust.";
}

function closingSections({ findings, suppressions, skipped, changes }: Report, filesUrl: string): string {
  const notes = findings.filter(({ level }) => level === "note").map((note) => findingRow(note, filesUrl));
  const suppressionRows = suppressions.map((suppression) => suppressionRow(suppression, filesUrl));
  const skippedRows = skipped.map(
    ({ path, reason }) => `- ${fileLink(filesUrl, { path })}: ${prose(reason)}`,
  );
  const changeTable = [
    "| Item | Change | Before | After | File |\n| --- | --- | --- | --- | --- |",
    ...changes.map(changeRow),
  ];
  return paragraphs(
    notes.length > 0 && folded(counted(notes.length, "note"), rowsWithin(SECTION_BYTES.notes, notes)),
    findings.length > 0 && HOW_TO_SILENCE,
    suppressions.length > 0 &&
      `### Suppressions added\n\n${rowsWithin(SECTION_BYTES.suppressions, suppressionRows)}`,
    skipped.length > 0 && `### Skipped files\n\n${rowsWithin(SECTION_BYTES.skipped, skippedRows)}`,
    changes.length > 0 &&
      `### Changes to \`impl\` blocks\n\n${rowsWithin(SECTION_BYTES.changes, changeTable)}`,
  );
}

function findingRow(finding: Finding, filesUrl: string): string {
  const { level, rule, item, message } = finding;
  return `- **${level}** · ${code(rule)} · ${code(item)} · ${fileLink(filesUrl, finding)}: ${prose(message)}`;
}

function suppressionRow(suppression: AddedSuppression, filesUrl: string): string {
  const { rule, reason } = suppression;
  return `- ${code(rule)} at ${fileLink(filesUrl, suppression)}: ${reason ? code(reason) : "no reason given"}`;
}

function changeRow({ item, subject, kind, before, after, path }: ImplChange): string {
  const change = `${subject.replace("-", " ")} ${kind}`;
  return tableRow([code(item), change, before ? code(before) : "", after ? code(after) : "", code(path)]);
}

function bullet(sentence: string): string {
  return `- ${prose(sentence)}`;
}

/** Cuts between rows, so that no code span or link is left open. */
function rowsWithin(bytes: number, rows: readonly string[]): string {
  let used = 0;
  const firstLeftOut = rows.findIndex((row) => (used += Buffer.byteLength(row) + 1) > bytes);
  if (firstLeftOut < 0) {
    return rows.join("\n");
  }
  const rest = `…and ${rows.length - firstLeftOut} more, which \`impl-review pr --format json\` lists.`;
  return paragraphs(rows.slice(0, firstLeftOut).join("\n"), rest);
}
