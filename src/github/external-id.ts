// A check run's `external_id` is the only state that a run keeps for us. The format is public: see docs/reviews.md.
export const CHECK_NAME = "impl-review";

/** What is reviewed, within a repository. */
export type Subject =
  | { kind: "pull"; number: number }
  | { kind: "merge-group"; headSha: string; baseSha: string; baseRef: string };

/** What a completed run remembers. */
export interface RunRecord {
  /** A digest of what the result depends on besides the head. Only a review that was done in full has it. */
  inputs?: string;
  /** A digest of our comments as the review left them. */
  comments?: string;
  /** The subject passed, and the run fails only for another pull request with the same head. */
  passedAlone?: boolean;
}

/** Git allows no colon in a ref. */
export function encodeExternalId(
  subject: Subject,
  { inputs, comments, passedAlone }: RunRecord = {},
): string {
  const fields =
    subject.kind === "pull" ? [subject.number] : [subject.headSha, subject.baseSha, subject.baseRef];
  const record = [inputs, comments && `comments=${comments}`, passedAlone && "alone=success"];
  return ["v1", subject.kind, ...fields, ...record.filter(Boolean)].join(":");
}

export function decodeExternalId(
  externalId: string | null | undefined,
): { subject: Subject; record: RunRecord } | undefined {
  const subject = subjectOf(externalId ?? "");
  if (!externalId || !subject) {
    return undefined;
  }
  const fields = externalId.slice(encodeExternalId(subject).length).split(":");
  const record = {
    inputs: fields.find((field) => /^\w+$/.test(field)),
    comments: fields.find((field) => field.startsWith("comments="))?.split("=")[1],
    passedAlone: fields.includes("alone=success"),
  };
  return { subject, record };
}

function subjectOf(externalId: string): Subject | undefined {
  const [, number] = /^v1:pull:(\d+)(?::|$)/.exec(externalId) ?? [];
  if (number) {
    return { kind: "pull", number: Number(number) };
  }
  const [, headSha, baseSha, baseRef] = /^v1:merge-group:(\w+):(\w+):([^:]+)/.exec(externalId) ?? [];
  return headSha && baseSha && baseRef ? { kind: "merge-group", headSha, baseSha, baseRef } : undefined;
}
