import { Command, Option } from "commander";
import { packageVersion } from "../package.js";
import type { CheckOptions } from "./check.js";
import { formatNames } from "./formats/index.js";
import type { PrOptions } from "./pr.js";

const EXIT_CODES = `
Exit codes:
  0  the gate passed
  1  the gate failed: a finding reached the fail-on level
  2  the review could not be done; the cause is on standard error`;

const OVERVIEW = `
Examples:
  impl-review check                       what this branch and its edits introduce
  impl-review check --all                 everything, with or without git
  impl-review explain consuming-receiver  what a rule finds, and why
  impl-review pr https://github.com/OWNER/REPO/pull/7
${EXIT_CODES}`;

const CHECK_EXAMPLES = `
Examples:
  impl-review check --base HEAD            only what is not yet committed
  impl-review check --base v1.2 --head v2  what a release introduced
  impl-review check crates/core --all      all the code of one folder
  impl-review check --fix                  apply the fixes, then show what remains
  impl-review check --format sarif > impl-review.sarif
${EXIT_CODES}`;

const PR_EXAMPLES = `
Environment:
  GITHUB_TOKEN    needed for --post and for a private repository
  GITHUB_API_URL  the API to use, and the only one that gets the token
                  (default: https://api.github.com)

Examples:
  impl-review pr https://github.com/OWNER/REPO/pull/7
  GITHUB_TOKEN=$(gh auth token) impl-review pr --post github.com/OWNER/REPO/pull/7
${EXIT_CODES}`;

/** Each command is loaded when it runs, so that none pays for another's libraries. */
export function createProgram(): Command {
  const program = new Command("impl-review")
    .description("Reviews the impl blocks of a Rust change without building it.")
    .version(packageVersion())
    .showHelpAfterError("  help: add --help to see the usage")
    .addHelpText("after", OVERVIEW)
    .exitOverride();

  program
    .command("check")
    .summary("review local code")
    .description(
      "Reviews the work tree, untracked files included, and reports what it introduces " +
        "since the merge base with the default branch.",
    )
    .argument("[DIR]", "the folder or Rust file to report on", ".")
    .option("--base <REV>", "compare with the merge base of this revision")
    .option("--head <REV>", "review this revision instead of the work tree")
    .addOption(new Option("--all", "treat all code as new; needs no git").conflicts("base"))
    .option("--fix", "apply the fixes of warnings and errors")
    .option("--config <FILE>", "use this instead of .github/impl-review.yml")
    .option("--strict", "make every true finding of the three main rules at least a warning")
    .addOption(
      new Option("--fail-on <LEVEL>", "the lowest level that fails the gate").choices([
        "error",
        "warning",
        "never",
      ]),
    )
    .addOption(formatOption())
    .addHelpText("after", CHECK_EXAMPLES)
    .action(async (target: string, options: CheckOptions) => {
      const { check } = await import("./check.js");
      await check(target, options);
    });

  program
    .command("pr")
    .summary("review a pull request on GitHub")
    .description("Prints what the App would say about a pull request. It needs no clone.")
    .argument("<URL>", "the pull request's address")
    .option("--post", "publish the review, as the owner of GITHUB_TOKEN")
    .addOption(formatOption())
    .addHelpText("after", PR_EXAMPLES)
    .action(async (url: string, options: PrOptions) => {
      const { pr } = await import("./pr.js");
      await pr(url, options);
    });

  program
    .command("explain")
    .description("list the rules, or print the page of one")
    .argument("[RULE]", "a rule's id, such as missing-new")
    .action(async (rule: string | undefined) => {
      const { explain } = await import("./explain.js");
      process.stdout.write(explain(rule));
    });

  program
    .command("serve")
    .summary("run the GitHub App")
    .description(
      "Runs the GitHub App. It is set up through the environment: APP_ID, PRIVATE_KEY, WEBHOOK_SECRET, " +
        "HOST, PORT and REDIS_URL. Without credentials it offers a page that registers the App.",
    )
    .action(async () => {
      const { runServer } = await import("./serve.js");
      await runServer();
    });

  return program;
}

function formatOption(): Option {
  return new Option("--format <FORMAT>", "how to print the report").choices(formatNames).default("text");
}
