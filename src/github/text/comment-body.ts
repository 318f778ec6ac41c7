import type { Finding } from "../../review/report.js";
import { ruleRationale } from "../../review/rule-pages.js";
import { code, codeBlock, counted, fileLink, folded, paragraphs, prose } from "./markdown.js";
import { FIXED, formatMarker, markerOf, reviewMarker, type Marker } from "./marker.js";

/** Leaves room for the rest of a comment within GitHub's 65,536. */
const LARGEST_FIX_BYTES = 30_000;

/** The lines of a file that a comment sits on. */
export interface Anchor {
  path: string;
  line: number;
  endLine: number;
}

export function commentBody(finding: Finding, anchor: Anchor | undefined, filesUrl: string): string {
  const { level, rule, item, message, help, related } = finding;
  return paragraphs(
    formatMarker(markerOf(finding)),
    `**${level}** · ${code(rule)} · ${code(item)}`,
    prose(message),
    related && `**see:** ${fileLink(filesUrl, related)}, ${prose(related.label)}`,
    help && `**help:** ${prose(help)}`,
    fixBlock(finding, anchor, filesUrl),
    folded(
      "Why this matters, and how to silence it",
      paragraphs(
        ruleRationale(rule).trim(),
        `If it is meant this way, put ${code(`// impl-review: allow(${rule}) <reason>`)} above the item.`,
      ),
    ),
  );
}

/** A suggestion replaces exactly the lines under the comment, so anywhere else the fix is only shown. */
function fixBlock({ fix }: Finding, anchor: Anchor | undefined, filesUrl: string): string | undefined {
  if (!fix) {
    return undefined;
  }
  const { line, endLine, text } = fix.suggestion;
  const isUnderComment = anchor?.path === fix.path && anchor.line === line && anchor.endLine === endLine;
  const block = codeBlock(isUnderComment ? "suggestion" : "rust", text);
  if (Buffer.byteLength(block) > LARGEST_FIX_BYTES) {
    return "`impl-review check --fix` makes this change.";
  }
  if (isUnderComment) {
    return block;
  }
  const place = fileLink(filesUrl, { path: fix.path, line });
  return paragraphs(
    `\`impl-review check --fix\` replaces ${counted(endLine - line + 1, "line")} at ${place} with:`,
    block,
  );
}

/** Keeps the heading and the message, so that the replies still make sense, and drops the suggestion. */
export function settledBody(
  comment: Marker & { body: string },
  how: "Fixed" | "Silenced",
  sha: string,
): string {
  const [, heading, message] = comment.body.split(/\r?\n\r?\n/);
  return paragraphs(formatMarker({ ...comment, text: FIXED }), `**${how} in ${sha}.**`, heading, message);
}

export function reviewBody(headSha: string, commented: readonly Finding[], elsewhere: number): string {
  const rest = elsewhere > 0 ? ` The \`impl-review\` check lists ${elsewhere} more.` : "";
  return paragraphs(
    reviewMarker(headSha, commented),
    `impl-review has ${counted(commented.length, "new comment")} on the \`impl\` blocks of this change.${rest}`,
  );
}
