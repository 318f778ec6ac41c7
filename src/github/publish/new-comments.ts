// One decision gets one comment: the findings of a group share it, unless they are few and each has a one-click fix.
import type { Finding } from "../../review/report.js";
import type { Patches } from "../read/patches.js";
import { canSuggest, type CommentContent, type CommentLines } from "../text/comment-body.js";
import { markerOf } from "../text/marker.js";
import { linesFor } from "./places.js";

const MOST_OWN_COMMENTS = 3;

export interface NewComment extends CommentContent {
  lines: CommentLines;
}

export function findingsByGroup(findings: readonly Finding[]): Map<string, [Finding, ...Finding[]]> {
  const groups = new Map<string, [Finding, ...Finding[]]>();
  for (const finding of findings) {
    const members = groups.get(finding.group);
    if (members) {
      members.push(finding);
    } else {
      groups.set(finding.group, [finding]);
    }
  }
  return groups;
}

export function keepOwnComments(
  group: readonly Finding[],
  hasOneClickFix: (finding: Finding) => boolean,
): boolean {
  return group.length <= MOST_OWN_COMMENTS && group.every(hasOneClickFix);
}

/** The comments that the diff has a place for, those with errors first. */
export function newComments(findings: readonly Finding[], patches: Patches): NewComment[] {
  const hasOneClickFix = (finding: Finding): boolean => canSuggest(finding, linesFor(finding, patches));
  const topics = [...findingsByGroup(findings).values()].flatMap((group): [Finding, ...Finding[]][] =>
    keepOwnComments(group, hasOneClickFix) ? group.map((finding) => [finding]) : [group],
  );
  const comments = topics.flatMap((members) => {
    // A shared comment has no suggestion, so it needs only a finding's own line.
    const candidates =
      members.length === 1 ? members : members.map((finding) => ({ ...finding, fix: undefined }));
    const lines = candidates.map((finding) => linesFor(finding, patches)).find(Boolean);
    return lines ? [{ marker: markerOf(members), findings: members, lines }] : [];
  });
  const isError = ({ findings: [first] }: NewComment): number => Number(first.level === "error");
  return comments.sort((left, right) => isError(right) - isError(left));
}
