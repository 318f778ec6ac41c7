import { readFileSync } from "node:fs";
import * as z from "zod/mini";
import { CommandError } from "../cli/failure.js";
import type { ReviewTarget } from "../github/review-on-github.js";

const eventSchema = z.object({
  pull_request: z.optional(z.object({ number: z.int() })),
  merge_group: z.optional(z.object({ head_sha: z.string(), base_sha: z.string(), base_ref: z.string() })),
});

/** What the event that started the workflow asks to have reviewed. */
export function readTarget(): ReviewTarget {
  const [owner = "", repo = ""] = runnerSetting("GITHUB_REPOSITORY").split("/");
  const event = eventSchema.parse(JSON.parse(readFileSync(runnerSetting("GITHUB_EVENT_PATH"), "utf8")));
  if (event.pull_request) {
    return { owner, repo, kind: "pull", number: event.pull_request.number };
  }
  if (event.merge_group) {
    const { head_sha: headSha, base_sha: baseSha, base_ref: baseRef } = event.merge_group;
    return { owner, repo, kind: "merge-group", headSha, baseSha, baseRef };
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
