// What a comment says when it reports nothing any more but has to stay, because people replied or resolved it.
import { paragraphs, prose } from "./markdown.js";
import { formatMarker, type Marker, SETTLED } from "./marker.js";

const OPENINGS = {
  fixed: "Fixed in",
  silenced: "Silenced in",
  note: "Only a note since",
  renamed: "Renamed or removed in",
  duplicate: "Covered by another comment since",
};

/** Why a comment reports nothing any more. */
export type Ending =
  | { kind: Exclude<keyof typeof OPENINGS, "silenced"> }
  | { kind: "silenced"; /** Written like a message. */ by: string };

/** Keeps the heading and the message, so that the replies still make sense, and drops the suggestion. */
export function settledBody(comment: { marker: Marker; body: string }, ending: Ending, sha: string): string {
  const detail = ending.kind === "silenced" ? ` It is hidden by ${prose(ending.by)}.` : "";
  return paragraphs(
    formatMarker({ ...comment.marker, text: SETTLED }),
    `**${OPENINGS[ending.kind]} ${sha}.**${detail}`,
    ...reportIn(comment.body).slice(0, 2),
  );
}

/** The ending that a comment's text gives, if it is settled. */
export function endingIn(body: string): Ending["kind"] | undefined {
  const [, opening = ""] = paragraphsOf(body);
  const kinds = Object.keys(OPENINGS) as Ending["kind"][];
  return kinds.find((kind) => opening.startsWith(`**${OPENINGS[kind]} `));
}

/** The item that a comment's heading names. */
export function itemIn(body: string): string | undefined {
  return /^\S+ · `[^`]+` · `([^`]+)`/.exec(reportIn(body)[0] ?? "")?.[1];
}

/** Whether a comment shows an error, by its heading. */
export function showsError(body: string): boolean {
  return reportIn(body)[0]?.startsWith("**error**") ?? false;
}

/** How many findings a comment shows, by its heading. */
export function countIn(body: string): number {
  return 1 + Number(/ and (\d+) more, [\w ]+$/.exec(reportIn(body)[0] ?? "")?.[1] ?? 0);
}

/** The paragraphs from the heading on. */
function reportIn(body: string): string[] {
  return paragraphsOf(body).slice(endingIn(body) ? 2 : 1);
}

function paragraphsOf(body: string): string[] {
  return body.split(/\r?\n\r?\n/);
}
