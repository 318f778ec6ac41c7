import { readFileSync } from "node:fs";
import * as z from "zod/mini";
import { CommandError } from "../cli/failure.js";
import type { ReviewTarget } from "../github/review-on-github.js";

const eventSchema = z.object({
  pull_request: z.optional(z.object({ number: z.int(), head: z.object({ sha: z.string() }) })),
  before: z.optional(z.nullable(z.string())),
  merge_group: z.optional(z.object({ head_sha: z.string(), base_sha: z.string(), base_ref: z.string() })),
});

export interface WorkflowEvent {
  /** Always with a head: the job's result is shown on that commit. */
  target: ReviewTarget & { headSha: string };
  /** After a push, the head before it. */
  replacedHead?: string;
}

/** What the event that started the workflow asks to have reviewed. */
export function readEvent(): WorkflowEvent {
  const [owner = "", repo = ""] = runnerSetting("GITHUB_REPOSITORY").split("/");
  const event = eventSchema.parse(JSON.parse(readFileSync(runnerSetting("GITHUB_EVENT_PATH"), "utf8")));
  if (event.pull_request) {
    const { number, head } = event.pull_request;
    return {
      target: { owner, repo, kind: "pull", number, headSha: head.sha },
      replacedHead: event.before ?? undefined,
    };
  }
  if (event.merge_group) {
    const { head_sha: headSha, base_sha: baseSha, base_ref: baseRef } = event.merge_group;
    return { target: { owner, repo, kind: "merge-group", headSha, baseSha, baseRef } };
  }
  throw new CommandError(
    `a \`${runnerSetting("GITHUB_EVENT_NAME")}\` event names nothing to review`,
    "run the workflow on `pull_request` and `merge_group`",
  );
}

function runnerSetting(name: string): string {
  const value = process.env[name];
  if (value) {
    return value;
  }
  throw new CommandError(`${name} is not set`, "outside GitHub Actions, use `impl-review pr URL`");
}
