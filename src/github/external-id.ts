export const CHECK_NAME = "impl-review";

/** What is reviewed, within a repository. */
export type Subject =
  | { kind: "pull"; number: number }
  | { kind: "merge-group"; headSha: string; baseSha: string; baseRef: string };

/**
 * A check run's `external_id`: the subject, by which a Re-run finds it, and once the review is done in full, a
 * digest of what else the result depends on. Git allows no colon in a ref.
 */
export function encodeExternalId(subject: Subject, digest?: string): string {
  const fields =
    subject.kind === "pull" ? [subject.number] : [subject.headSha, subject.baseSha, subject.baseRef];
  return ["v1", subject.kind, ...fields, ...(digest ? [digest] : [])].join(":");
}

export function decodeExternalId(externalId: string | null | undefined): Subject | undefined {
  const [, number] = /^v1:pull:(\d+)(?::|$)/.exec(externalId ?? "") ?? [];
  if (number) {
    return { kind: "pull", number: Number(number) };
  }
  const [, headSha, baseSha, baseRef] = /^v1:merge-group:(\w+):(\w+):([^:]+)/.exec(externalId ?? "") ?? [];
  return headSha && baseSha && baseRef ? { kind: "merge-group", headSha, baseSha, baseRef } : undefined;
}
