import { Command, InvalidArgumentError, Option } from "commander";
import { packageVersion } from "../package.js";
import { failOnSpellings } from "../review/config-spellings.js";
import { limits } from "../review/limits.js";
import type { ApiOptions } from "./api/index.js";
import { check } from "./check.js";
import { formatNames } from "./formats/index.js";
import { API_EXAMPLES, CHECK_EXAMPLES, OVERVIEW, PR_EXAMPLES, REPLAY_EXAMPLES } from "./help-texts.js";
import { writeOutput } from "./output.js";
import type { PrOptions } from "./pr.js";
import type { ReplayOptions } from "./replay/index.js";

const NAME = "impl-review";

/** Cargo runs `cargo impl-review ARGS` as `cargo-impl-review impl-review ARGS`. With no command that is a check. */
export async function runProgram(args: readonly string[]): Promise<void> {
  const [first, ...rest] = args;
  const program = createProgram(first === NAME ? `cargo ${NAME}` : NAME);
  const commands = [...program.commands.map((command) => command.name()), "help", "-h", "--help"];
  const fromCargo = commands.includes(rest[0] ?? "") ? rest : ["check", ...rest];
  await program.parseAsync(first === NAME ? fromCargo : args, { from: "user" });
}

/** `check` is loaded at once, as it must start quickly. The other commands load their libraries when they run. */
function createProgram(name: string): Command {
  const program = new Command(name)
    .description("Reviews the impl blocks of a Rust change without building it.")
    .version(packageVersion())
    .showHelpAfterError("  help: add --help to see the usage")
    .addHelpText("after", OVERVIEW)
    .exitOverride();
  for (const add of [addCheck, addApi, addReplay, addPr, addExplain, addServe]) {
    add(program);
  }
  return program;
}

function addCheck(program: Command): void {
  program
    .command("check")
    .summary("review local code")
    .description(
      "Reviews the work tree, untracked files included, and reports what it introduces " +
        "since the merge base with the default branch, and what it does to the public API.",
    )
    .argument("[PATH...]", 'the folders and Rust files to report on (default: ".")')
    .option("-p, --package <NAME>", "report only on this package; may be repeated", addToList)
    .option("--manifest-path <FILE>", "report on the folder of this Cargo.toml")
    .option("--base <REV>", "compare with the merge base of this revision")
    .option("--head <REV>", "review this revision instead of the work tree")
    .addOption(new Option("--staged", "review the index instead of the work tree").conflicts("head"))
    .addOption(new Option("--all", "treat all code as new; needs no git").conflicts("base"))
    .option("--pre-commit", "as a hook: review the staged commit, or the range that pre-commit names")
    .option("--fix", "apply the fixes of warnings and errors")
    .addOption(
      new Option("--diff", "print those fixes as a patch, and change no file").conflicts(["fix", "format"]),
    )
    .addOption(configOption())
    .addOption(strictOption())
    .addOption(failOnOption())
    .addOption(timeLimitOption())
    .addOption(formatOption(formatNames))
    .addOption(outputOption())
    .addHelpText("after", CHECK_EXAMPLES)
    .action(check);
}

function addApi(program: Command): void {
  program
    .command("api")
    .summary("compare the public API with the last release")
    .description(
      "Lists what has changed in the public API of each library since its last release, and the version that " +
        "the changes need. The last release is the crate's highest version tag that is not above its own version.",
    )
    .argument("[DIR]", "the workspace, or the folder of a library", ".")
    .option("--base <REV>", "compare with this revision instead of the last release")
    .option("--head <REV>", "take this revision instead of the work tree")
    .option("-p, --package <NAME>", "only this library; may be repeated", addToList)
    .addOption(timeLimitOption())
    .addOption(formatOption(["text", "json", "markdown"]))
    .addOption(outputOption())
    .addHelpText("after", API_EXAMPLES)
    .action(async (path: string, options: ApiOptions) => {
      const { api } = await import("./api/index.js");
      await api(path, options);
    });
}

function addReplay(program: Command): void {
  program
    .command("replay")
    .summary("show what it would have said on past commits")
    .description(
      "Reviews each of the last commits of the current branch against its first parent, and tells which " +
        "findings a later commit fixed and which commits broke the public API. It does not touch the work tree.",
    )
    .argument("[DIR]", "the repository, or the folder of it to report on", ".")
    .option("--last <N>", "how many commits to review", parseCount, 100)
    .option("--head <REV>", "start from this revision instead of HEAD")
    .option("--notes", "list notes too, which draw no comment")
    .addOption(configOption())
    .addOption(strictOption())
    .addOption(failOnOption())
    .addOption(timeLimitOption())
    .addOption(formatOption(["text", "json"]))
    .addOption(outputOption())
    .addHelpText("after", REPLAY_EXAMPLES)
    .action(async (path: string, options: ReplayOptions) => {
      const { replay } = await import("./replay/index.js");
      await replay(path, options);
    });
}

function addPr(program: Command): void {
  program
    .command("pr")
    .summary("review a pull request on GitHub")
    .description("Prints what the App would say about a pull request. It needs no clone.")
    .argument("<URL>", "the pull request's address")
    .option("--post", "publish the review, as the owner of the token")
    .addOption(strictOption())
    .addOption(formatOption(formatNames.filter((name) => name !== "cargo")))
    .addOption(outputOption())
    .addHelpText("after", PR_EXAMPLES)
    .action(async (url: string, options: PrOptions) => {
      const [{ pr }, { useProxy }] = await Promise.all([import("./pr.js"), import("./token-client.js")]);
      await useProxy();
      await pr(url, options);
    });
}

function addExplain(program: Command): void {
  program
    .command("explain")
    .description("list the rules, or print the page of one")
    .argument("[RULE]", "a rule's id, such as missing-new")
    .option("--markdown", "print the page as Markdown")
    .action(async (rule: string | undefined, options: { markdown?: boolean }) => {
      const { explain } = await import("./explain.js");
      writeOutput(explain(rule, options));
    });
}

function addServe(program: Command): void {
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
}

function configOption(): Option {
  return new Option("--config <FILE>", "use this instead of .github/impl-review.yml");
}

function strictOption(): Option {
  return new Option("--strict", "make every true finding of the three main rules at least a warning");
}

function failOnOption(): Option {
  const option = new Option("--fail-on <LEVEL>", "the lowest level that fails the gate");
  const requireChoice = option.choices(["error", "warning", "never"]).parseArg;
  return option.argParser((word) => failOnSpellings.get(word) ?? requireChoice?.(word, word));
}

function timeLimitOption(): Option {
  return new Option("--time-limit <SECONDS>", "how long the analysis of a package may take")
    .default(limits.packageMilliseconds / 1000)
    .argParser(parseSeconds);
}

function formatOption(names: readonly string[]): Option {
  return new Option("--format <FORMAT>", "how to print the report").choices(names).default("text");
}

function outputOption(): Option {
  return new Option("--output <FILE>", "write the report to this file");
}

function addToList(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

function parseCount(text: string): number {
  if (!/^[1-9]\d{0,8}$/.test(text)) {
    throw new InvalidArgumentError("It must be a whole number, 1 or more.");
  }
  return Number(text);
}

function parseSeconds(text: string): number {
  if (!/^\d{1,9}(\.\d{1,3})?$/.test(text) || Number(text) === 0) {
    throw new InvalidArgumentError("It must be a number of seconds above 0, such as 600.");
  }
  return Number(text);
}
