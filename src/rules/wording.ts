// How a message names code. All text from the repository goes through `code`, so that it stays text.

import type { Method, Owner, ReceiverKind } from "../rust/index.js";
import type { Diagnosis, Forced, Site } from "./rule.js";

/** Puts text from the repository in a code span that it cannot break out of. */
export function code(text: string): string {
  return `\`${text.replace(/[`\p{Cc}\p{Cf}\u2028\u2029]/gu, "\uFFFD")}\``;
}

/** Such as `src/lib.rs:12`. */
export function locationOf({ module, span }: Site): string {
  return code(`${module.file.path}:${module.file.position(span.start).line}`);
}

export function qualifiedName(owner: Owner, { fact }: Method): string {
  return code(`${owner.name}::${fact.name}`);
}

export function receiverText(kind: ReceiverKind | undefined): string {
  return kind
    ? { ref: "`&self`", mut: "`&mut self`", value: "`self`", pointer: "a pointer to `self`" }[kind]
    : "no receiver";
}

/** With a reason, the finding is a note that says why. The reason completes "only a note, as ...". */
export function noteIf(reason: string | undefined, message: string): Pick<Diagnosis, "level" | "message"> {
  return reason ? { level: "note", message: `${message}; only a note, as ${reason}` } : { message };
}

/** Ends the message of any finding about a break. */
export function versionForced({ released, needs }: Forced): string {
  return `after ${code(released)}, that needs version ${code(needs)}`;
}

/** `remedy` says how to keep what users have. */
export function keepOrAnnounce(remedy: string): string {
  return `${remedy}. If the break is meant, announce it: put \`!\` in the title or a commit (\`feat!: ...\`), list it under "Breaking" in the changelog, or raise the version`;
}
