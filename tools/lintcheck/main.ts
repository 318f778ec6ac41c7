// Shows what a change to impl-review does to its findings on public repositories. docs/lintcheck.md describes it.
import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { Command } from "commander";
import { harmless } from "../../src/cli/terminal.js";
import { commandOf, reviewAll } from "./builds.js";
import {
  describeDifference,
  describeSkips,
  differencesBetween,
  isAboutAComment,
  type Difference,
} from "./differences.js";
import { exportSources, findClone, readRepositories, type Repository } from "./repositories.js";

const FAILED = 2;

const command = new Command("npm run lintcheck --")
  .description(
    "Runs two builds on public repositories, and prints the findings that differ. Builds none of them.",
  )
  .argument("<old>", "the folder of a built checkout of impl-review")
  .argument("[new]", "another; by default this one")
  .requiredOption("--clones <dir>", "the folder that holds a clone of each repository")
  .option("--fetch", "get missing clones and commits from the network")
  .option("--only <text...>", "only the repositories whose name contains one of these")
  .option("--notes", "also list the notes that appeared or went")
  .option("--list <file>", "use these repositories instead of tools/lintcheck/repositories.json")
  .exitOverride(({ exitCode }) => process.exit(exitCode && FAILED))
  .parse();
const options = command.opts<{
  clones: string;
  fetch?: true;
  only?: string[];
  notes?: true;
  list?: string;
}>();

/** npm runs a script in the package's folder, not where the user typed the path. */
const fromUser = (path: string): string => resolve(process.env.INIT_CWD ?? ".", path);

function chosenRepositories(): Repository[] {
  const list = options.list ? fromUser(options.list) : join(import.meta.dirname, "repositories.json");
  const chosen = readRepositories(list).filter(
    ({ name }) => options.only?.some((part) => name.toLowerCase().includes(part.toLowerCase())) ?? true,
  );
  if (!chosen.length) {
    throw new Error(`no repository of ${list} was chosen`);
  }
  return chosen;
}

function compareOn(repository: Repository, oldScript: string, newScript: string): Difference[] {
  const gitDir = findClone(repository, fromUser(options.clones), options.fetch ?? false);
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "impl-review-lintcheck-")));
  try {
    const missing = exportSources(gitDir, repository.commit, folder);
    const [before, after] = [reviewAll(oldScript, folder), reviewAll(newScript, folder)];
    const differences = differencesBetween(before.findings, after.findings);
    const lines = [
      ...missing.map((path) => `not in the clone: ${path}`),
      ...describeSkips(before, after),
      ...differences.filter((entry) => options.notes || isAboutAComment(entry)).flatMap(describeDifference),
    ];
    console.log(`${repository.name} ${repository.commit.slice(0, 10)}: ${summarise(differences)}`);
    for (const line of lines) {
      console.log(`  ${harmless(line)}`);
    }
    return differences;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function summarise(differences: readonly Difference[]): string {
  const count = (kind: Difference["kind"], isComment: boolean): number =>
    differences.filter((entry) => entry.kind === kind && isAboutAComment(entry) === isComment).length;
  return (
    `comments: ${count("appeared", true)} appeared, ${count("went", true)} went, ` +
    `${count("changed", true)} changed level; notes: ${count("appeared", false)} appeared, ${count("went", false)} went`
  );
}

function fail(subject: string, error: unknown): void {
  const message = error instanceof Error ? error.message : String(error);
  console.error(`${subject}: ${message.trim().split("\n").map(harmless).join("\n")}`);
  process.exitCode = FAILED;
}

try {
  const [oldBuild = "", newBuild = join(import.meta.dirname, "../..")] = command.args;
  const [oldScript, newScript] = [commandOf(fromUser(oldBuild)), commandOf(fromUser(newBuild))];
  const repositories = chosenRepositories();
  const results: Difference[][] = [];
  for (const repository of repositories) {
    try {
      results.push(compareOn(repository, oldScript, newScript));
    } catch (error) {
      fail(repository.name, error);
    }
  }
  console.log(`\n${results.length} of ${repositories.length} repositories: ${summarise(results.flat())}`);
} catch (error) {
  fail("error", error);
}
