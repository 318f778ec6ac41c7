// A check run's `external_id` is the only state that a run keeps for us. The format is public: see docs/stored-formats.md.
export const CHECK_NAME = "impl-review";

/** What is reviewed, within a repository. */
export type Subject =
  | { kind: "pull"; number: number }
  | {
      kind: "merge-group";
      headSha: string;
      baseSha: string;
      baseRef: string;
      /** The queued one. */ pullNumber?: number;
    };

/** What a completed run remembers. */
export interface RunRecord {
  /** A digest of what the result depends on besides the head. Only a review that was done in full has it. */
  inputs?: string;
  /** A digest of our comments as the review left them. */
  comments?: string;
  /** A digest of the commands in our threads, if there were any. */
  commands?: string;
  /** Digests of the title and of the labels, each only if the result may depend on it. */
  title?: string;
  labels?: string;
  /** The subject passed, and the run fails only for another pull request with the same head. */
  passedAlone?: boolean;
}

/** Equal for runs on one subject. Git allows no colon in a ref. */
export function subjectKey(subject: Subject): string {
  const fields =
    subject.kind === "pull" ? [subject.number] : [subject.headSha, subject.baseSha, subject.baseRef];
  return ["v1", subject.kind, ...fields].join(":");
}

export function encodeExternalId(
  subject: Subject,
  { inputs, passedAlone, ...digests }: RunRecord = {},
): string {
  const named = {
    ...digests,
    alone: passedAlone && "success",
    pull: subject.kind === "merge-group" && subject.pullNumber,
  };
  const fields = Object.entries(named).map(([name, value]) => value && `${name}=${value}`);
  return [subjectKey(subject), inputs, ...fields].filter(Boolean).join(":");
}

export function decodeExternalId(
  externalId: string | null | undefined,
): { subject: Subject; record: RunRecord } | undefined {
  const subject = subjectOf(externalId ?? "");
  if (!externalId || !subject) {
    return undefined;
  }
  const fields = externalId.slice(subjectKey(subject).length).split(":");
  const named = (name: string): string | undefined =>
    fields.find((field) => field.startsWith(`${name}=`))?.split("=")[1];
  const record = {
    inputs: fields.find((field) => /^\w+$/.test(field)),
    comments: named("comments"),
    commands: named("commands"),
    title: named("title"),
    labels: named("labels"),
    passedAlone: named("alone") === "success",
  };
  const pullNumber = Number(named("pull")) || undefined;
  return { subject: subject.kind === "merge-group" ? { ...subject, pullNumber } : subject, record };
}

/** A merge group's payload names its pull request only in its branch, such as `gh-readonly-queue/main/pr-12-SHA`. */
export function queuedPullNumber(headRef: string | undefined): number | undefined {
  return Number(/\/pr-(\d{1,9})-\w+$/.exec(headRef ?? "")?.[1]) || undefined;
}

function subjectOf(externalId: string): Subject | undefined {
  const [, number] = /^v1:pull:(\d+)(?::|$)/.exec(externalId) ?? [];
  if (number) {
    return { kind: "pull", number: Number(number) };
  }
  const [, headSha, baseSha, baseRef] = /^v1:merge-group:(\w+):(\w+):([^:]+)/.exec(externalId) ?? [];
  return headSha && baseSha && baseRef ? { kind: "merge-group", headSha, baseSha, baseRef } : undefined;
}
