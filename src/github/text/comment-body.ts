import { counted } from "../../review/counted.js";
import type { Finding } from "../../review/report.js";
import { ruleRationale } from "../../review/rule-pages.js";
import { codeBlock, codeSpan, fileLink, folded, paragraphs, prose, rowsWithin } from "./markdown.js";
import { formatMarker, type Marker } from "./marker.js";

/** These leave room for the rest of a comment within GitHub's 65,536 bytes. */
const LARGEST_FIX_BYTES = 30_000;
const LIST_BYTES = 24_000;
/** In a shared comment, the findings after these are folded. */
const SHOWN_FINDINGS = 5;

/** The lines of a file that a comment sits on. */
export interface CommentLines {
  path: string;
  line: number;
  endLine: number;
}

export interface CommentContent {
  marker: Marker;
  /** The most serious first. */
  findings: readonly [Finding, ...Finding[]];
  /** Unknown for a comment that GitHub has marked outdated. */
  lines?: CommentLines;
}

export function commentBody({ marker, findings, lines }: CommentContent, filesUrl: string): string {
  const [first] = findings;
  const { rule } = first;
  const where = findings.length === 1 ? "the item" : "an item, or above the type for all of them";
  return paragraphs(
    formatMarker(marker),
    findings.length === 1 ? aboutOne(first, lines, filesUrl) : aboutSeveral(findings, filesUrl),
    folded(
      "Why this matters, and how to silence it",
      paragraphs(
        ruleRationale(rule).trim(),
        `If it is meant this way, put ${codeSpan(`// impl-review: allow(${rule}) <reason>`)} above ${where}.`,
      ),
    ),
  );
}

export function headingOf({ level, rule, item }: Finding): string {
  return `**${level}** · ${codeSpan(rule)} · ${codeSpan(item)}`;
}

/** The other party: a trait's method, or a caller that pays for the finding. */
export function relatedLink({ related }: Finding, filesUrl: string): string | undefined {
  return related && `${fileLink(filesUrl, related)}, ${prose(related.label)}`;
}

/** The place, the message and the other party, for a row of a list. */
function findingInBrief(finding: Finding, filesUrl: string): string {
  return `${fileLink(filesUrl, finding)}: ${messageInBrief(finding, filesUrl)}`;
}

export function messageInBrief(finding: Finding, filesUrl: string): string {
  const related = relatedLink(finding, filesUrl);
  return `${prose(finding.message)}${related ? ` (see ${related})` : ""}`;
}

function aboutOne(finding: Finding, lines: CommentLines | undefined, filesUrl: string): string {
  const related = relatedLink(finding, filesUrl);
  return paragraphs(
    headingOf(finding),
    prose(finding.message),
    related && `**see:** ${related}`,
    finding.help && `**help:** ${prose(finding.help)}`,
    fixBlock(finding, lines, filesUrl),
  );
}

/** It has no suggestion: committing one resolves the thread, which would hide the other findings. */
function aboutSeveral(findings: CommentContent["findings"], filesUrl: string): string {
  const [first] = findings;
  const rows = findings.map(
    (finding) => `- ${codeSpan(finding.item)} · ${findingInBrief(finding, filesUrl)}`,
  );
  const rest = rows.slice(SHOWN_FINDINGS);
  const helpLabel = findings.every(({ help }) => help === first.help)
    ? "help"
    : `help for ${codeSpan(first.item)}`;
  const fixable = findings.filter(({ fix }) => fix).length;
  return paragraphs(
    `${headingOf(first)} and ${findings.length - 1} more, for the same reason`,
    rowsWithin(LIST_BYTES, rows.slice(0, SHOWN_FINDINGS)),
    rest.length > 0 && folded(`${rest.length} more`, rowsWithin(LIST_BYTES, rest)),
    first.help && `**${helpLabel}:** ${prose(first.help)}`,
    fixable > 0 &&
      `\`impl-review check --fix\` fixes ${fixable === findings.length ? "all" : fixable} of them.`,
  );
}

/** A suggestion replaces exactly the lines under the comment, so anywhere else the fix is only shown. */
export function canSuggest({ fix }: Finding, lines: CommentLines | undefined): boolean {
  if (!fix || !lines) {
    return false;
  }
  return (
    lines.path === fix.path && lines.line === fix.suggestion.line && lines.endLine === fix.suggestion.endLine
  );
}

function fixBlock(finding: Finding, lines: CommentLines | undefined, filesUrl: string): string | undefined {
  const { fix } = finding;
  if (!fix) {
    return undefined;
  }
  const { line, endLine, text } = fix.suggestion;
  const isSuggestion = canSuggest(finding, lines);
  const block = codeBlock(isSuggestion ? "suggestion" : "rust", text);
  if (Buffer.byteLength(block) > LARGEST_FIX_BYTES) {
    return "`impl-review check --fix` makes this change.";
  }
  if (isSuggestion) {
    return block;
  }
  const place = fileLink(filesUrl, { path: fix.path, line });
  return paragraphs(
    `\`impl-review check --fix\` replaces ${counted(endLine - line + 1, "line")} at ${place} with:`,
    block,
  );
}

/** `elsewhere` counts the errors and warnings that only the check shows. */
export function reviewBody(marker: string, comments: number, elsewhere: number): string {
  const rest = elsewhere > 0 ? ` The \`impl-review\` check lists ${elsewhere} more.` : "";
  return paragraphs(
    marker,
    `impl-review has ${counted(comments, "new comment")} on the \`impl\` blocks of this change.${rest}`,
  );
}
