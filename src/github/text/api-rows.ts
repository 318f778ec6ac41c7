// One change to an API or an `impl` block as an item of a Markdown list. A table would run off a narrow screen.
import { additionParts, implChangeWords } from "../../review/api-groups.js";
import type { ApiChange, ImplChange, UncheckedApi } from "../../review/report.js";
import { codeSpan, prose } from "./markdown.js";
import { signatureDiff, type Signatures } from "./signature-diff.js";

/** `place` is Markdown, such as a link. */
export function changeRow(change: ApiChange, place?: string): string {
  return briefChangeRow(change, place) + diffBlock(change);
}

export function briefChangeRow({ message }: ApiChange, place?: string): string {
  return row(prose(message), place);
}

/** That it is new goes without saying under its heading, so the signature takes the place of the message. */
export function additionRow(change: ApiChange, place?: string): string {
  return row(additionParts(change).map(codeSpan).join(": ") || prose(change.message), place);
}

export function uncheckedRow({ item, reason }: UncheckedApi, place?: string): string {
  return row(`${codeSpan(item)}: ${prose(reason)}`, place);
}

export function implChangeRow(change: ImplChange): string {
  const { item, path, before, after } = change;
  const what = `${codeSpan(item)}: ${implChangeWords(change)}`;
  return before && after
    ? row(what, codeSpan(path)) + diffBlock(change)
    : row(`${what}, ${codeSpan(before ?? after ?? item)}`, codeSpan(path));
}

function row(text: string, place: string | undefined): string {
  return place ? `- ${text} · ${place}` : `- ${text}`;
}

/** Indented, so that it belongs to the item above it. */
function diffBlock(signatures: Signatures): string {
  const block = signatureDiff(signatures);
  return block ? `\n${block}`.replaceAll("\n", "\n  ") : "";
}
