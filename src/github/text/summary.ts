import { apiCounts, apiGroups, otherImplChanges } from "../../review/api-groups.js";
import { counted } from "../../review/counted.js";
import type {
  AddedSuppression,
  Finding,
  Report,
  SilencedFinding,
  SkippedFile,
  UnknownRule,
} from "../../review/report.js";
import type { Assessment } from "../assess.js";
import { COMMAND } from "./command.js";
import { whoAndWhy } from "./waiver.js";
import { implChangeRow } from "./api-rows.js";
import { apiSection } from "./api-section.js";
import { type FileLinks, headingOf, messageInBrief, placeLink } from "./comment-body.js";
import { codeSpan, fileLink, folded, paragraphs, prose, rowsWithin } from "./markdown.js";

/** GitHub takes 65,535 bytes. The rest is for the headings and fixed text around the findings. */
const SUMMARY_BYTES = 62_000;
const SECTION_BYTES = {
  notices: 6000,
  accepted: 6000,
  notes: 8000,
  silenced: 4000,
  suppressions: 4000,
  unknownRules: 1500,
  skipped: 16_000,
  changes: 10_000,
};

export function titleOf({ report, accepted, configProblems, touchesRust }: Assessment): string {
  const counts = (["error", "warning", "note"] as const)
    .map((level) => [report.findings.filter((finding) => finding.level === level).length, level] as const)
    .filter(([count]) => count > 0)
    .map(([count, level]) => counted(count, level));
  const review = [
    ...(configProblems.length > 0 ? ["Invalid configuration"] : []),
    ...(counts.length > 0 || accepted ? counts : [touchesRust ? "No findings" : "No Rust changed"]),
    ...(accepted ? [`${accepted.size} accepted`] : []),
    ...(report.silenced.length > 0 ? [`${report.silenced.length} silenced`] : []),
    ...(report.skipped.length > 0 ? [`${counted(report.skipped.length, "file")} skipped`] : []),
  ].join(", ");
  const api = apiCounts(apiGroups(report));
  return api ? `${review} · API: ${api}` : review;
}

export function summaryOf(assessment: Assessment, notices: readonly string[]): string {
  const { report, filesUrl, baseFilesUrl } = assessment;
  const serious = report.findings
    .filter(({ level }) => level !== "note")
    .map((it) => findingRow(it, assessment));
  const misplaced = (report.misplacedConfigs ?? []).map(
    ({ path, message }) => `- ${fileLink(filesUrl, { path })}: ${prose(message)}`,
  );
  const opening = paragraphs(
    verdictOf(assessment) + aboutBreaks(report),
    rowsWithin(SECTION_BYTES.notices, [...notices.map(bullet), ...misplaced]),
  );
  const asides = findingAsides(assessment);
  const closing = closingSections(report, assessment);
  let room = SUMMARY_BYTES - Buffer.byteLength(opening + asides + closing);
  const spending = (text: string): string => {
    room -= Buffer.byteLength(text);
    return text;
  };

  // The findings and the API are each sure of half the room, and may have what the other does not need.
  const forFindings = Math.min(Buffer.byteLength(`${serious.join("\n")}\n`), room / 2);
  const api = spending(apiSection(report, { head: filesUrl, base: baseFilesUrl }, room - forFindings));
  const findings = spending(serious.length > 0 ? `### Findings\n\n${rowsWithin(room, serious)}` : "");
  const others = otherImplSection(report, Math.min(room, SECTION_BYTES.changes));
  return paragraphs(opening, findings, asides, api, closing, others);
}

export function notDoneSummary(cause: string, details: readonly string[]): string {
  return paragraphs(
    `**The review could not be done**, so this check does not pass: ${prose(cause)}`,
    rowsWithin(SUMMARY_BYTES / 2, details.map(bullet)),
    "To retry, press **Re-run** on this check, or push a commit.",
  );
}

function verdictOf({ report, accepted, config, configProblems, touchesRust }: Assessment): string {
  if (configProblems.length > 0) {
    return "**Failed.** This change makes the configuration invalid.";
  }
  const gate = codeSpan(`fail-on: ${config.failOn}`);
  const unread = report.skipped.filter(({ failsGate }) => failsGate);
  if (unread.length > 0) {
    return `**Failed.** ${counted(unread.length, "file")} could not be read, which \`fail-on-skipped\` does not allow.`;
  }
  if (report.conclusion === "failure") {
    return `**Failed.** This change introduces a finding that reaches ${gate}.`;
  }
  if (accepted) {
    return `**Passed.** No finding fails the gate (${gate}), not counting the ${accepted.size} accepted below.`;
  }
  if (report.findings.length > 0) {
    return `**Passed.** No finding below fails the gate (${gate}).`;
  }
  if (report.skipped.length + report.silenced.length > 0) {
    return "**Passed.** This change introduces no findings, apart from what is skipped or silenced below.";
  }
  return touchesRust
    ? "**Passed.** This change introduces no findings."
    : "**Passed.** This change touches no Rust.";
}

function aboutBreaks(report: Report): string {
  const { length } = apiGroups(report).breaking;
  return length > 0 ? ` It makes **${counted(length, "breaking change")}** to the public API.` : "";
}

function findingAsides(assessment: Assessment): string {
  const { report, accepted } = assessment;
  const notes = report.findings
    .filter(({ level }) => level === "note")
    .map((note) => findingRow(note, assessment));
  const acceptedRows = [...(accepted ?? [])].map(
    ([finding, waiver]) =>
      `- ${headingOf(finding)} · ${placeLink(finding, assessment)}<br>accepted by ${prose(whoAndWhy(waiver))}`,
  );
  return paragraphs(
    notes.length > 0 && folded(counted(notes.length, "note"), rowsWithin(SECTION_BYTES.notes, notes)),
    report.findings.length > 0 && howToAnswer(assessment, report.findings.length > notes.length),
    accepted && `### Accepted findings\n\n${rowsWithin(SECTION_BYTES.accepted, acceptedRows)}`,
  );
}

function howToAnswer({ config, isPush }: Assessment, hasSerious: boolean): string {
  const label = config.waiverLabel ? `, or set the label ${codeSpan(config.waiverLabel)} to accept all` : "";
  return [
    hasSerious &&
      !isPush &&
      `To accept a finding for the pull request, a person with write access can reply \`${COMMAND} <reason>\` to its comment${label}.`,
    config.suppressions !== "need-waiver" &&
      "To silence one, put `// impl-review: allow(rule-id) <reason>` above the function, `impl` or type.",
    "To change a rule's level for the repository, set it in `.github/impl-review.yml`.",
  ]
    .filter(Boolean)
    .join(" ");
}

function otherImplSection(report: Report, bytes: number): string | false {
  const rows = otherImplChanges(report).map(implChangeRow);
  const title = `${counted(rows.length, "change")} to <code>impl</code> blocks outside the public API`;
  return rows.length > 0 && folded(title, rowsWithin(bytes, rows));
}

function closingSections(report: Report, links: FileLinks): string {
  const { filesUrl } = links;
  const { silenced, suppressions, unknownRules, skipped } = report;
  const suppressionRows = suppressions.map((suppression) => suppressionRow(suppression, filesUrl));
  const silencedRows = silenced.map((finding) => silencedRow(finding, links));
  const skippedRows = skipped
    .toSorted((left, right) => Number(right.failsGate ?? false) - Number(left.failsGate ?? false))
    .map((file) => skippedRow(file, filesUrl));
  return paragraphs(
    silenced.length > 0 && `### Silenced findings\n\n${rowsWithin(SECTION_BYTES.silenced, silencedRows)}`,
    suppressions.length > 0 &&
      `### Suppressions added\n\n${rowsWithin(SECTION_BYTES.suppressions, suppressionRows)}`,
    unknownRules.length > 0 &&
      `### Unknown rules\n\n${rowsWithin(
        SECTION_BYTES.unknownRules,
        unknownRules.map((rule) => unknownRuleRow(rule, filesUrl)),
      )}`,
    skipped.length > 0 && `### Skipped files\n\n${rowsWithin(SECTION_BYTES.skipped, skippedRows)}`,
  );
}

/** Most messages name the item. */
function findingRow(finding: Finding, links: FileLinks): string {
  const { level, rule, item, message } = finding;
  const heading = message.includes(`\`${item}\``) ? `**${level}** · ${codeSpan(rule)}` : headingOf(finding);
  return `- ${heading} · ${placeLink(finding, links)}<br>${messageInBrief(finding, links)}`;
}

function silencedRow(finding: SilencedFinding, links: FileLinks): string {
  const { rule, item, by } = finding;
  return `- ${codeSpan(rule)} · ${codeSpan(item)} · ${placeLink(finding, links)}: silenced by ${prose(by)}`;
}

function skippedRow({ path, reason, failsGate }: SkippedFile, filesUrl: string): string {
  return `- ${fileLink(filesUrl, { path })}: ${prose(reason)}${failsGate ? " (**fails the check**)" : ""}`;
}

function suppressionRow(suppression: AddedSuppression, filesUrl: string): string {
  const { rule, reason } = suppression;
  return `- ${codeSpan(rule)} at ${fileLink(filesUrl, suppression)}: ${reason ? codeSpan(reason) : "no reason given"}`;
}

function unknownRuleRow(rule: UnknownRule, filesUrl: string): string {
  const advice = rule.nearest ? ` Did you mean ${codeSpan(rule.nearest)}?` : "";
  return `- ${codeSpan(rule.name)} at ${fileLink(filesUrl, rule)} is no rule, and silences nothing.${advice}`;
}

function bullet(sentence: string): string {
  return `- ${prose(sentence)}`;
}
