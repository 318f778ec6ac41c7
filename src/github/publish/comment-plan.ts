import { pairByIdentity } from "../../review/identity.js";
import type { Finding } from "../../review/report.js";
import type { Assessment } from "../assess.js";
import { commentBody, settledBody } from "../text/comment-body.js";
import { FIXED, markerOf } from "../text/marker.js";
import type { OwnComment } from "./own-comments.js";

export interface Matching {
  /** Errors and warnings that have no comment, errors first. */
  uncommented: Finding[];
  /** Comments that no longer say what their finding says. */
  stale: { comment: OwnComment; finding: Finding }[];
  /** Comments whose finding is gone. */
  gone: OwnComment[];
}

/** Gives a comment a new body or, without one, deletes it. */
export interface Amendment {
  id: number;
  body?: string;
}

export function matchComments(comments: readonly OwnComment[], assessment: Assessment): Matching {
  const current = assessment.report.findings.map((finding) => ({ finding, ...markerOf(finding) }));
  const open = comments.filter(({ text }) => text !== FIXED);
  const pairs = pairByIdentity([...open, ...comments.filter(({ text }) => text === FIXED)], current);
  const paired = new Set(pairs.values());
  return {
    uncommented: current
      .filter((it) => !pairs.has(it) && it.finding.level !== "note")
      .map(({ finding }) => finding),
    stale: [...pairs]
      .filter(([now, comment]) => now.text !== comment.text || now.identity.scope !== comment.identity.scope)
      .map(([{ finding }, comment]) => ({ comment, finding })),
    gone: open.filter((comment) => !paired.has(comment) && !assessment.isInDoubt(comment)),
  };
}

export function amendmentsFor(
  { stale, gone }: Matching,
  resolved: ReadonlySet<number>,
  { report, config, filesUrl }: Assessment,
  headSha: string,
): Amendment[] {
  const settle = (comment: OwnComment): Amendment => {
    // A resolved thread stays: it is the only record that the finding must not be raised again.
    if (!comment.isAnswered && !resolved.has(comment.id)) {
      return { id: comment.id };
    }
    const isSilenced =
      config.rules[comment.rule] === "off" ||
      report.suppressions.some(({ rule, path }) => rule === comment.rule && path === comment.path);
    return { id: comment.id, body: settledBody(comment, isSilenced ? "Silenced" : "Fixed", headSha) };
  };
  return [
    ...gone.map(settle),
    ...stale.map(({ comment, finding }) => ({
      id: comment.id,
      body: commentBody(finding, comment.anchor, filesUrl),
    })),
  ];
}
