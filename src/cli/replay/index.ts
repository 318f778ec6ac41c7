import { CommandError, EXIT_NOT_REVIEWED } from "../failure.js";
import { type ConfigOptions, loadConfigAt, warnOfMisplacedConfigs } from "../load-config.js";
import { colorsForOutput, writeOutput } from "../output.js";
import { withProgress } from "../progress.js";
import { findRepository, type Repository } from "../sources/repository.js";
import { findCommit, requireCommit } from "../sources/revisions.js";
import { findTargets, place } from "../sources/targets.js";
import { formatReplayJson, formatReplayText } from "./formats.js";
import { readHistory } from "./history.js";
import { reviewHistory } from "./review-history.js";
import { summarise } from "./summary.js";

export interface ReplayOptions extends ConfigOptions {
  last: number;
  head?: string;
  /** In seconds, for one package. */
  timeLimit: number;
  format: "text" | "json";
  output?: string;
  notes?: boolean;
}

/** It only tells what would have happened, so a failed gate does not change its exit code. */
export async function replay(path: string, options: ReplayOptions): Promise<void> {
  const targets = findTargets([path]);
  const repository = await findRepository(targets[0].folder);
  if (!repository) {
    throw new CommandError(
      `\`${path}\` is not in a git repository, so it has no history to replay`,
      "`impl-review check --all` reviews code without git",
    );
  }
  const { root, within, folder } = repository.hasWorkTree
    ? place(repository.root, targets)
    : { root: undefined, within: undefined, folder: "" };
  const tip = await findTip(repository, options.head);
  // One configuration for all commits: that of the work tree, so that it can be tried before it is committed.
  const config = await loadConfigAt(repository, tip, options);
  const history = await readHistory(repository, tip, options.last);
  const packageMilliseconds = options.timeLimit * 1000;
  const commits = await withProgress(
    "Replaying",
    (onProgress) =>
      reviewHistory(history.commits, { repository, config, within, packageMilliseconds, onProgress }),
    "commits",
  );

  const [newest] = commits;
  warnOfMisplacedConfigs(newest?.kind === "reviewed" ? newest.report : {}, options);
  const summary = summarise(commits, config);
  const result = {
    root,
    folder,
    commits,
    summary,
    config,
    shallowEnd: history.shallowEnd,
    notes: options.notes,
  };
  const text =
    options.format === "json"
      ? formatReplayJson(result)
      : formatReplayText(result, colorsForOutput(options.output));
  writeOutput(text, options.output);
  if (summary.notReviewed > 0) {
    process.exitCode = EXIT_NOT_REVIEWED;
  }
}

async function findTip(repository: Repository, head: string | undefined): Promise<string> {
  const tip = await (head === undefined
    ? findCommit(repository, "HEAD")
    : requireCommit(repository, head, "--head"));
  if (!tip) {
    throw new CommandError("this branch has no commits yet", "`impl-review check` reviews the work tree");
  }
  return tip;
}
