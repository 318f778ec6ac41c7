import { readFileSync } from "node:fs";
import * as z from "zod/mini";
import { CommandError } from "../cli/failure.js";
import { queuedPullNumber } from "../github/external-id.js";
import { type Labelling, labellingsIn } from "../github/read/labelling.js";
import type { PushTarget, ReviewTarget } from "../github/review-on-github.js";

const eventSchema = z.object({
  pull_request: z.optional(z.object({ number: z.int(), head: z.object({ sha: z.string() }) })),
  before: z.optional(z.nullable(z.string())),
  merge_group: z.optional(
    z.object({
      head_sha: z.string(),
      base_sha: z.string(),
      base_ref: z.string(),
      head_ref: z.optional(z.string()),
    }),
  ),
});

const pushSchema = z.object({
  ref: z.string(),
  before: z.string(),
  after: z.string(),
  repository: z.object({ default_branch: z.string() }),
});
/** A push gives this for the side on which the branch does not exist. */
const NO_COMMIT = /^0+$/;

export interface WorkflowEvent {
  /** Always with a head: the job's result is shown on that commit. */
  target: (ReviewTarget & { headSha: string }) | PushTarget;
  /** After a push, the head before it. */
  replacedHead?: string;
  labellings?: Labelling[];
}

/** What the event that started the workflow asks to have reviewed. Nothing, for a tag or a deleted branch. */
export function readEvent(): WorkflowEvent | undefined {
  const [owner = "", repo = ""] = runnerSetting("GITHUB_REPOSITORY").split("/");
  const payload: unknown = JSON.parse(readFileSync(runnerSetting("GITHUB_EVENT_PATH"), "utf8"));
  const event = eventSchema.parse(payload);
  if (event.pull_request) {
    const { number, head } = event.pull_request;
    return {
      target: { owner, repo, kind: "pull", number, headSha: head.sha },
      replacedHead: event.before ?? undefined,
      labellings: labellingsIn(payload),
    };
  }
  if (event.merge_group) {
    const { head_sha: headSha, base_sha: baseSha, base_ref: baseRef, head_ref } = event.merge_group;
    const pullNumber = queuedPullNumber(head_ref);
    return { target: { owner, repo, kind: "merge-group", headSha, baseSha, baseRef, pullNumber } };
  }
  const push = pushSchema.safeParse(payload).data;
  if (push) {
    const isOfCommits = push.ref.startsWith("refs/heads/") && !NO_COMMIT.test(push.after);
    const target = { owner, repo, kind: "push", headSha: push.after, baseSha: baseOf(push) } as const;
    return isOfCommits ? { target } : undefined;
  }
  throw new CommandError(
    `a \`${runnerSetting("GITHUB_EVENT_NAME")}\` event names nothing to review`,
    "run the workflow on `pull_request`, `merge_group` or `push`",
  );
}

/** A new branch is compared with the default one. The first push to that has nothing to be compared with. */
function baseOf({
  ref,
  before,
  repository: { default_branch },
}: z.infer<typeof pushSchema>): string | undefined {
  if (!NO_COMMIT.test(before)) {
    return before;
  }
  return ref === `refs/heads/${default_branch}` ? undefined : default_branch;
}

function runnerSetting(name: string): string {
  const value = process.env[name];
  if (value) {
    return value;
  }
  throw new CommandError(`${name} is not set`, "outside GitHub Actions, use `impl-review pr URL`");
}
