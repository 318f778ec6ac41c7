import { counted } from "../../review/counted.js";
import type { Receipt } from "./by-label.js";
import type { Refusal } from "./by-reply.js";
import { COMMAND } from "../text/command.js";
import { whoAndWhy } from "../text/waiver.js";
import { headingOf } from "../text/comment-body.js";
import { codeSpan, folded, paragraphs, prose, rowsWithin } from "../text/markdown.js";
import { receiptMarker, toldMarker } from "../text/marker.js";

/** With the largest marker, this stays within GitHub's 65,536 bytes. */
const LIST_BYTES = 8000;

export function refusalBody(key: string, { login, cause }: Refusal): string {
  const advice =
    cause === "no-access"
      ? "only a person with write access to this repository can accept a finding"
      : `to accept this, reply ${codeSpan(`${COMMAND} <reason>`)}, with a reason`;
  return paragraphs(toldMarker(key), `The command of ${codeSpan(login)} changes nothing: ${advice}.`);
}

export function receiptBody({ eventId, waiver, findings }: Receipt): string {
  const rows = findings.map((finding) => `- ${headingOf(finding)}`);
  return paragraphs(
    receiptMarker({ ...waiver, eventId }),
    `Accepted by ${prose(whoAndWhy(waiver))}. This lasts while the label does, and covers no later finding.`,
    folded(counted(findings.length, "finding"), rowsWithin(LIST_BYTES, rows)),
  );
}
