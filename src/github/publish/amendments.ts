// Decides what happens to each comment that we have already posted. It reads and writes nothing.
import type { Assessment } from "../assess.js";
import { commentBody, type CommentStyle } from "../text/comment-body.js";
import { digestOfIdentity, formatMarker, type Marker, markerOf, SETTLED } from "../text/marker.js";
import { type Ending, endingIn, itemIn, settledBody } from "../text/settled-body.js";
import type { Waivers } from "../waivers/index.js";
import type { MatchedComment, Matching } from "./match-comments.js";
import { identitiesOf, isSettled, type OwnComment } from "../read/own-comments.js";

export type Amendment =
  | { kind: "keep"; marker: Marker }
  | { kind: "edit"; id: string; marker: Marker; body: string }
  | { kind: "delete"; id: string };

export interface AmendmentContext {
  /** With the accepted findings still in its report. */
  assessment: Assessment;
  waivers: Waivers;
  style: CommentStyle;
  headSha: string;
}

/** Whether it matters if any thread is resolved. */
export function mayDelete({ comments }: Matching): boolean {
  return comments.some(({ comment, findings }) => findings.length === 0 && !comment.isAnswered);
}

/** One for each comment. `unresolved` has the ids of those whose threads are known to be open. */
export function amendmentsFor(
  matching: Matching,
  unresolved: ReadonlySet<string>,
  { assessment, waivers, style, headSha }: AmendmentContext,
): Amendment[] {
  return matching.comments.map((match): Amendment => {
    const { comment, former } = match;
    const { id, lines } = comment;
    const keep = { kind: "keep", marker: comment.marker } as const;
    const isAccepted = waivers.acceptedThreads.has(id) || undefined;
    const [first, ...others] = match.findings;
    if (first) {
      const findings = [first, ...others] as const;
      const acceptances = findings.flatMap((finding) => {
        const waiver = waivers.accepted.get(finding);
        return waiver ? [[finding.item, waiver.login, waiver.why]] : [];
      });
      const marker = { ...markerOf(findings, former, acceptances), isAccepted };
      const content = { marker, findings, lines, accepted: waivers.accepted };
      return formatMarker(marker) === formatMarker(comment.marker)
        ? keep
        : { kind: "edit", id, marker, body: commentBody(content, style) };
    }
    const ending = endingOf(match, matching, assessment);
    if (!ending) {
      return keep;
    }
    // A resolved thread stays: it is the only record that the finding must not be raised again.
    if (!comment.isAnswered && unresolved.has(id)) {
      return { kind: "delete", id };
    }
    const marker = { ...comment.marker, identities: identitiesOf(comment), text: SETTLED, isAccepted };
    return isAlreadySaid(comment, ending)
      ? keep
      : { kind: "edit", id, marker, body: settledBody({ ...comment, marker }, ending, headSha) };
  });
}

/** Why a comment has no finding. Gives `undefined` if that may only be because some code could not be read. */
function endingOf(match: MatchedComment, matching: Matching, assessment: Assessment): Ending | undefined {
  const { comment } = match;
  const { report } = assessment;
  const by = match.silenced[0]?.by ?? silencerOfAll(comment, assessment);
  if (by) {
    return { kind: "silenced", by };
  }
  if (match.notes.length > 0) {
    return { kind: "note" };
  }
  const isReported = report.findings
    .map(({ identity }) => digestOfIdentity(identity))
    .some(({ key, scope }) => match.former.some((own) => own.key === key && own.scope === scope));
  if (isReported) {
    return { kind: "duplicate" };
  }
  if (assessment.isInDoubt(comment)) {
    return undefined;
  }
  return { kind: mayBeRenamed(comment, matching, assessment) ? "renamed" : "fixed" };
}

/** What hides findings without the report listing each. */
function silencerOfAll({ marker, path }: OwnComment, { report, config }: Assessment): string | undefined {
  if (config.rules[marker.rule] === "off") {
    return "the configuration, which turns the rule off";
  }
  const isExcluded = report.skipped.some((file) => file.kind === "excluded" && file.path === path);
  return isExcluded ? "the exclusion of its file" : undefined;
}

/** The change no longer has the comment's item, and the same rule has just found something under another name. */
function mayBeRenamed({ marker, body }: OwnComment, matching: Matching, { report }: Assessment): boolean {
  const item = itemIn(body);
  const isStillThere = report.changes.some(
    (change) => change.kind !== "removed" && (change.item === item || change.item.startsWith(`${item}::`)),
  );
  return !isStillThere && matching.uncommented.some(({ rule }) => rule === marker.rule);
}

/** A settled comment is edited again only where it would otherwise mislead: a hidden finding is not a fixed one. */
function isAlreadySaid(comment: OwnComment, { kind }: Ending): boolean {
  const said = endingIn(comment.body);
  const stillHolds = (ending: Ending["kind"] | undefined): boolean =>
    ending === "silenced" || ending === "note";
  return isSettled(comment) && (said === kind || (!stillHolds(said) && !stillHolds(kind)));
}
