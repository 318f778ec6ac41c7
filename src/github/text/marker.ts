import { createHash } from "node:crypto";
import type { Finding, Identity } from "../../review/report.js";

/** The hidden first line of our comments. The format is public: see docs/reviews.md. */
export interface Marker {
  rule: string;
  /** As digests, since an identity is text from the repository. */
  identity: Identity;
  /** A digest of what the comment says, or {@link FIXED}. */
  text: string;
}

export const FIXED = "fixed";

export function digestOf(value: unknown): string {
  return createHash("sha256").update(JSON.stringify(value)).digest("hex").slice(0, 16);
}

export function markerOf({ rule, identity, level, message, help, fix }: Finding): Marker {
  return {
    rule,
    identity: { key: digestOf(identity.key), scope: digestOf(identity.scope) },
    // A line number in the message shifts with any push above it, which is no reason to edit.
    text: digestOf([level, message.replace(/:\d+`/g, "`"), help, fix?.suggestion.text]),
  };
}

export function formatMarker({ rule, identity, text }: Marker): string {
  return `<!-- impl-review:v1 rule=${rule} key=${identity.key} scope=${identity.scope} text=${text} -->`;
}

/** Only the start of a body counts: further down it quotes source code, which can say anything. */
export function parseMarker(body: string): Marker | undefined {
  const [, rule, key, scope, text] =
    /^<!-- impl-review:v1 rule=([\w-]+) key=(\w+) scope=(\w+) text=(\w+)(?: [^>]*)? -->/.exec(body) ?? [];
  return rule && key && scope && text ? { rule, identity: { key, scope }, text } : undefined;
}

export function reviewMarker(headSha: string, findings: readonly Finding[]): string {
  return `<!-- impl-review:v1 head=${headSha} findings=${digestOf(findings.map(({ identity }) => identity))} -->`;
}
