import { randomUUID } from "node:crypto";
import { appendFileSync } from "node:fs";
import { CommandError, EXIT_NOT_REVIEWED, failureLines } from "../cli/failure.js";
import { printResult } from "../cli/formats/index.js";
import { workflowCommand } from "../cli/formats/workflow-commands.js";
import { harmless } from "../cli/terminal.js";
import { apiUrlFromEnvironment, createClient, tokenFromEnvironment, useProxy } from "../cli/token-client.js";
import { GITHUB_API } from "../github/api/api-root.js";
import { annotationsFor } from "./annotations.js";
import { readEvent } from "./event.js";
import { reviewEvent } from "./review-event.js";

async function run(): Promise<void> {
  const event = readEvent();
  if (!event) {
    process.stdout.write("A tag or a deleted branch brings no commits to review.\n");
    return;
  }
  const token = tokenFromEnvironment();
  if (!token) {
    throw new CommandError("the `token` input is empty", "leave it out to use the workflow's token");
  }
  await useProxy();
  const octokit = createClient(apiUrlFromEnvironment() ?? GITHUB_API, token);
  const reviewed = await reviewEvent(octokit, event);

  // The log quotes source, which the runner must not take for commands.
  const resume = randomUUID();
  process.stdout.write(`::stop-commands::${resume}\n`);
  try {
    await printResult("text", { report: reviewed.report, folder: "" });
  } finally {
    process.stdout.write(`::${resume}::\n`);
  }

  process.stdout.write(annotationsFor(reviewed));
  addToJobSummary(reviewed.summary);
}

function addToJobSummary(markdown: string): void {
  const file = process.env.GITHUB_STEP_SUMMARY;
  if (file) {
    appendFileSync(file, `${markdown}\n`);
  }
}

try {
  await run();
} catch (error) {
  process.exitCode = EXIT_NOT_REVIEWED;
  const lines = failureLines(error);
  process.stdout.write(workflowCommand("error", { title: "impl-review could not review" }, lines));
  const codeBlock = lines.map((line) => `    ${harmless(line)}`).join("\n");
  addToJobSummary(`### The review could not be done\n\n${codeBlock}`);
}
