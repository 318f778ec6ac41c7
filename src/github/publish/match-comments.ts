// Decides which of our comments each finding belongs to: by its identity, else by the line that a comment sits on,
// else by its group. It reads and writes nothing.
import { pairByIdentity } from "../../review/identity.js";
import type { Finding, Identity, Report, SilencedFinding } from "../../review/report.js";
import { digestOf, digestOfIdentity } from "../text/marker.js";
import { showsError } from "../text/settled-body.js";
import { findingsByGroup, keepOwnComments } from "./new-comments.js";
import { identitiesOf, isClosed, isSettled, type OwnComment } from "../read/own-comments.js";

export interface MatchedComment {
  comment: OwnComment;
  /** The errors and warnings that it is to report, in the report's order. */
  findings: Finding[];
  /** The identities in its marker that none of those continues. */
  former: Identity[];
  /** What some of the former ones have become. */
  notes: Finding[];
  silenced: SilencedFinding[];
}

export interface Matching {
  comments: MatchedComment[];
  /** Errors and warnings that belong to no comment, errors first. */
  uncommented: Finding[];
}

export function matchComments(comments: readonly OwnComment[], report: Report): Matching {
  // Where two comments are about one finding, the one that people have written under is the one to keep.
  const rank = (comment: OwnComment): number => Number(isSettled(comment)) * 2 + Number(!comment.isAnswered);
  const matched = comments
    .toSorted((left, right) => rank(left) - rank(right))
    .map((comment) => ({
      comment,
      findings: [],
      former: identitiesOf(comment),
      notes: [],
      silenced: [],
    }));
  const serious = report.findings.filter(({ level }) => level !== "note");
  const unmatched = (): Finding[] => {
    const taken = new Set(matched.flatMap(({ findings }): Finding[] => findings));
    return serious.filter((finding) => !taken.has(finding));
  };

  matchByIdentity(matched, report);
  const open = matched.filter(({ comment }) => !isClosed(comment));
  matchByLine(open, unmatched());
  matchByGroup(open, unmatched(), serious);
  const order = new Map(serious.map((finding, index) => [finding, index]));
  for (const { findings } of matched) {
    findings.sort((left, right) => (order.get(left) ?? 0) - (order.get(right) ?? 0));
  }
  return { comments: matched, uncommented: unmatched() };
}

function matchByIdentity(matched: readonly MatchedComment[], { findings, silenced }: Report): void {
  const errors = new Set(
    findings.filter(({ level }) => level === "error").map(({ identity }) => digestOf(identity.key)),
  );
  // A command that was given for a warning must not come to stand under an error.
  const mayStay = ({ comment }: MatchedComment, { key }: Identity): boolean =>
    !errors.has(key) || !isClosed(comment) || showsError(comment.body);
  const earlier = matched.flatMap((match) =>
    match.former.filter((identity) => mayStay(match, identity)).map((identity) => ({ identity, match })),
  );
  const current = [...findings, ...silenced].map((finding) => ({
    finding,
    identity: digestOfIdentity(finding.identity),
  }));
  for (const [{ finding }, { identity, match }] of pairByIdentity(earlier, current)) {
    if ("by" in finding) {
      match.silenced.push(finding);
    } else if (finding.level === "note") {
      match.notes.push(finding);
    } else {
      match.findings.push(finding);
      match.former = match.former.filter((other) => other !== identity);
    }
  }
}

/** Renaming a type or a crate changes a finding's identity, but leaves the method's line and the comment on it. */
function matchByLine(matched: readonly MatchedComment[], unmatched: readonly Finding[]): void {
  const free = new Set(unmatched);
  for (const match of matched) {
    const { marker, lines } = match.comment;
    if (!lines || match.findings.length + match.notes.length + match.silenced.length > 0) {
      continue;
    }
    const successor = [...free].find(
      ({ rule, path, side, line }) =>
        rule === marker.rule &&
        side === lines.side &&
        path === lines.path &&
        lines.line <= line &&
        line <= lines.endLine,
    );
    if (successor) {
      free.delete(successor);
      match.findings.push(successor);
      match.former = marker.group ? match.former : [];
    }
  }
}

function matchByGroup(
  matched: readonly MatchedComment[],
  unmatched: readonly Finding[],
  all: readonly Finding[],
): void {
  const members = findingsByGroup(all);
  for (const [group, newcomers] of findingsByGroup(unmatched)) {
    const digest = digestOf(group);
    const candidates = matched.filter(
      ({ comment, findings }) =>
        findings.some((finding) => finding.group === group) ||
        (comment.marker.group === digest && !isSettled(comment)),
    );
    const shared = candidates.find(({ comment }) => comment.marker.group !== undefined);
    const mustShare = !keepOwnComments(members.get(group) ?? [], ({ fix, path }) => fix?.path === path);
    const host = shared ?? (mustShare ? candidates[0] : undefined);
    host?.findings.push(...newcomers);
  }
}
