import type { Config } from "../../review/config.js";
import { counted } from "../../review/counted.js";
import type { Finding } from "../../review/report.js";
import { ruleRationale } from "../../review/rule-pages.js";
import { COMMAND } from "./command.js";
import { type Waiver, whoAndWhy } from "./waiver.js";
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
  /** They are deleted, and numbered as at the base. */
  side?: "base";
  line: number;
  endLine: number;
}

export interface CommentContent {
  marker: Marker;
  /** The most serious first. */
  findings: readonly [Finding, ...Finding[]];
  /** Unknown for a comment that GitHub has marked outdated. */
  lines?: CommentLines;
  accepted?: ReadonlyMap<Finding, Waiver>;
}

/** The web addresses of the files of the head and of the merge base. */
export interface FileLinks {
  filesUrl: string;
  baseFilesUrl: string;
}

export interface CommentStyle extends FileLinks {
  config: Pick<Config, "suppressions">;
  hearsReplies?: boolean;
}

export function commentBody(content: CommentContent, style: CommentStyle): string {
  const { marker, findings } = content;
  return paragraphs(
    formatMarker(marker),
    findings.length === 1 ? aboutOne(content, style) : aboutSeveral(content, style),
    folded(
      "Why this matters, and how to answer",
      paragraphs(ruleRationale(findings[0].rule).trim(), howToAnswer(findings, style)),
    ),
  );
}

function howToAnswer(findings: CommentContent["findings"], { config, hearsReplies }: CommentStyle): string {
  const [{ rule }] = findings;
  const where = findings.length === 1 ? "the item" : "an item, or above the type for all of them";
  const canSilence = config.suppressions !== "need-waiver" && findings.some(({ side }) => !side);
  return [
    `If it is meant this way, a person with write access can reply ${codeSpan(`${COMMAND} <reason>`)}` +
      `${hearsReplies ? "" : " and re-run the check"} to accept it for this pull request.`,
    ...(canSilence ? [`Or put ${codeSpan(`// impl-review: allow(${rule}) <reason>`)} above ${where}.`] : []),
  ].join(" ");
}

export function headingOf({ level, rule, item }: Finding): string {
  return `**${level}** · ${codeSpan(rule)} · ${codeSpan(item)}`;
}

export function placeLink(place: Pick<Finding, "path" | "line" | "side">, links: FileLinks): string {
  return place.side ? `${fileLink(links.baseFilesUrl, place)} at the base` : fileLink(links.filesUrl, place);
}

/** The other party is a trait's method, or a caller that pays. If the message gives its place, that becomes the link. */
function messageAndRelated({ message, related }: Finding, { filesUrl }: FileLinks): [string, string?] {
  const text = prose(message);
  if (!related) {
    return [text];
  }
  const [place, link] = [codeSpan(`${related.path}:${related.line}`), fileLink(filesUrl, related)];
  return text.includes(place)
    ? [text.replace(place, () => link)]
    : [text, `${link}, ${prose(related.label)}`];
}

export function messageInBrief(finding: Finding, links: FileLinks): string {
  const [message, related] = messageAndRelated(finding, links);
  return related ? `${message} (see ${related})` : message;
}

/** A message says what is wrong and, after ", so", what that costs. */
function faultAndCost(finding: Finding): { fault: Finding; cost?: string } {
  const [, fault, cost] = /^((?:[^`]|`[^`]*`)*?), so (.+)$/.exec(finding.message) ?? [];
  return fault && cost ? { fault: { ...finding, message: fault }, cost } : { fault: finding };
}

function aboutOne({ findings: [finding], lines, accepted }: CommentContent, links: FileLinks): string {
  const { fault, cost } = faultAndCost(finding);
  const [message, related] = messageAndRelated(fault, links);
  const waiver = accepted?.get(finding);
  return paragraphs(
    headingOf(finding),
    message,
    cost && `**cost:** ${prose(cost)}`,
    related && `**see:** ${related}`,
    finding.help && `**help:** ${prose(finding.help)}`,
    fixBlock(finding, lines, links.filesUrl),
    waiver && `**Accepted** by ${prose(whoAndWhy(waiver))}`,
  );
}

/** It has no suggestion: committing one resolves the thread, which would hide the other findings. */
function aboutSeveral({ findings, accepted }: CommentContent, links: FileLinks): string {
  const [first] = findings;
  const costs = new Set(findings.map((finding) => faultAndCost(finding).cost));
  const [sharedCost] = costs.size === 1 ? costs : [];
  const rows = findings.map((finding) => {
    const item = codeSpan(finding.item);
    const message = messageInBrief(sharedCost ? faultAndCost(finding).fault : finding, links);
    const predicate = message.startsWith(`${item} `) ? message.slice(item.length + 1) : message;
    const waiver = accepted?.get(finding);
    const row = `- ${item} · ${placeLink(finding, links)}: ${predicate}`;
    return waiver ? `${row} · **accepted** by ${codeSpan(waiver.login)}` : row;
  });
  const rest = rows.slice(SHOWN_FINDINGS);
  const helpLabel = findings.every(({ help }) => help === first.help)
    ? "help"
    : `help for ${codeSpan(first.item)}`;
  const fixable = findings.filter(({ fix }) => fix).length;
  return paragraphs(
    `${headingOf(first)} and ${findings.length - 1} more, for the same reason`,
    rowsWithin(LIST_BYTES, rows.slice(0, SHOWN_FINDINGS)),
    rest.length > 0 && folded(`${rest.length} more`, rowsWithin(LIST_BYTES, rest)),
    sharedCost && `**cost:** ${prose(sharedCost)}`,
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
  return paragraphs(marker, `impl-review has ${counted(comments, "new comment")} on this change.${rest}`);
}
