// The hidden first line of our comments, by which a later review knows them. The format is public: see docs/stored-formats.md.
import { createHash } from "node:crypto";
import type { Finding, Identity } from "../../review/report.js";

/** Identities and the group are digests here, since they are text from the repository. */
export interface Marker {
  rule: string;
  /** Of the findings that the comment is about, then of those that it was about earlier. At least one. */
  identities: Identity[];
  /** Set once findings have shared the comment. */
  group?: string;
  /** A digest of what the comment says, or {@link SETTLED}. */
  text: string;
  /** A command in the thread accepts all of `identities`, also those that have left since. */
  isAccepted?: true;
}

/** The comment no longer reports a finding. It is spelt "fixed" whatever the reason, as posted comments have it. */
export const SETTLED = "fixed";

/** Further members of a shared comment are known by their group. */
const MOST_IDENTITIES = 100;
/** As many as fit in a comment. */
const MOST_IN_RECEIPT = 1500;

export function digestOf(value: unknown): string {
  return createHash("sha256").update(JSON.stringify(value)).digest("hex").slice(0, 16);
}

export function digestOfIdentity({ key, scope }: Identity): Identity {
  return { key: digestOf(key), scope: digestOf(scope) };
}

/** `former` are the digested identities of findings that have left the comment. `remarks` is what else it says. */
export function markerOf(
  findings: readonly [Finding, ...Finding[]],
  former: readonly Identity[] = [],
  remarks: readonly unknown[] = [],
): Marker {
  const [first] = findings;
  const identities = [...findings.map(({ identity }) => digestOfIdentity(identity)), ...former];
  const wording = findings.length === 1 ? wordingOf(first) : findings.map((it) => [it.item, wordingOf(it)]);
  return {
    rule: first.rule,
    identities: identities.slice(0, MOST_IDENTITIES),
    ...(identities.length > 1 && { group: digestOf(first.group) }),
    text: digestOf([...wording, ...remarks]),
  };
}

/** Without line numbers, which shift with any push above them and are no reason to edit. */
function wordingOf({ level, message, help, fix, related }: Finding): unknown[] {
  const link = related ? [related.path, related.label] : [];
  return [level, message.replace(/:\d+`/g, "`"), help, fix?.suggestion.text, ...link];
}

export function formatMarker({
  rule,
  identities: [first, ...others],
  group,
  text,
  isAccepted,
}: Marker): string {
  const fields = [
    `rule=${rule} key=${first?.key} scope=${first?.scope} text=${text}`,
    group && `group=${group}`,
    others.length > 0 && `also=${formatIdentities(others)}`,
    isAccepted && "accepted=all",
  ];
  return `<!-- impl-review:v1 ${fields.filter(Boolean).join(" ")} -->`;
}

/** Only the start of a body counts: further down it quotes source code, which can say anything. */
export function parseMarker(body: string): Marker | undefined {
  const [, rule, key, scope, text, rest = ""] =
    /^<!-- impl-review:v1 rule=([\w-]+) key=(\w+) scope=(\w+) text=(\w+)( [^>]*)? -->/.exec(body) ?? [];
  if (!rule || !key || !scope || !text) {
    return undefined;
  }
  const [, group] = / group=(\w+)/.exec(rest) ?? [];
  const [, also = ""] = / also=(\S+)/.exec(rest) ?? [];
  return {
    rule,
    identities: [{ key, scope }, ...parseIdentities(also)],
    ...(group && { group }),
    text,
    ...(rest.includes(" accepted=all") && { isAccepted: true }),
  };
}

/** `attempt` tells this review from one with the same findings that an earlier visit to the commit has left. */
export function reviewMarker(headSha: string, findings: readonly Finding[], attempt: string): string {
  const digest = digestOf(findings.map(({ identity }) => identity));
  return `<!-- impl-review:v1 head=${headSha} findings=${digest} attempt=${attempt} -->`;
}

/** Of a reply that tells someone that their command changes nothing. `key` is a digest of who and why. */
export function toldMarker(key: string): string {
  return `<!-- impl-review:v1 told=${key} -->`;
}

export function parseToldMarker(body: string): string | undefined {
  return /^<!-- impl-review:v1 told=(\w+)/.exec(body)?.[1];
}

export interface ReceiptMarker {
  /** Of the event in which the label was set. */
  eventId: string;
  /** The errors come first. */
  identities: readonly Identity[];
  errors: number;
}

export function receiptMarker({ eventId, identities, errors }: ReceiptMarker): string {
  const accepts = formatIdentities(identities.slice(0, MOST_IN_RECEIPT));
  return `<!-- impl-review:v1 label=${eventId} errors=${errors} accepts=${accepts} -->`;
}

export function parseReceiptMarker(body: string): ReceiptMarker | undefined {
  const [, eventId, errors, accepts = ""] =
    /^<!-- impl-review:v1 label=(\w+) errors=(\d+) accepts=(\S+)/.exec(body) ?? [];
  return eventId ? { eventId, identities: parseIdentities(accepts), errors: Number(errors) } : undefined;
}

function formatIdentities(identities: readonly Identity[]): string {
  return identities.map(({ key, scope }) => `${key}.${scope}`).join(",");
}

function parseIdentities(text: string): Identity[] {
  return [...text.matchAll(/(\w+)\.(\w+)/g)].map(([, key = "", scope = ""]) => ({ key, scope }));
}
