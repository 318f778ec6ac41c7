import { basename } from "node:path";
import type { Report } from "../review/report.js";
import { haveSameCode, type Snapshot } from "../review/snapshot.js";
import type { Analyser } from "../review/task.js";
import { commonReport } from "./common-report.js";
import { CommandError } from "./failure.js";
import { type FormatName, printResult } from "./formats/index.js";
import type { Result } from "./formats/result.js";
import { type ConfigOptions, loadConfig, warnOfMisplacedConfigs } from "./load-config.js";
import { withProgress } from "./progress.js";
import { openSources, type SourceOptions, type Sources } from "./sources/index.js";
import { preCommitRevisions } from "./sources/pre-commit.js";
import { withAnalyser } from "./with-analyser.js";

export interface CheckOptions extends SourceOptions, ConfigOptions {
  format: FormatName;
  output?: string;
  /** In seconds, for one package. */
  timeLimit: number;
  diff?: boolean;
  preCommit?: boolean;
  package?: string[];
  manifestPath?: string;
}

export async function check(paths: readonly string[], given: CheckOptions): Promise<void> {
  const options = given.preCommit ? { ...given, ...(await preCommitRevisions(given)) } : given;
  // The engine loads while git works.
  const [sources, { review }] = await Promise.all([
    openChosenSources(paths, options),
    import("../review/review.js"),
  ]);
  const config = await loadConfig(sources.root, options);
  const [firstBase, ...otherBases] = sources.bases;
  const packageMilliseconds = options.timeLimit * 1000;

  const reviewWith = async (analyser: Analyser): Promise<void> => {
    const reviewAgainst = (head: Snapshot, base: Snapshot | undefined): Promise<Report> =>
      withProgress("Reviewing", (onProgress) =>
        review({
          ...sources.news,
          head,
          base,
          config,
          within: sources.within,
          analyser,
          packageMilliseconds,
          onProgress,
        }),
      );
    const reviewHead = async (head: Snapshot): Promise<Report> => {
      const reports: [Report, ...Report[]] = [await reviewAgainst(head, firstBase)];
      for (const base of otherBases) {
        reports.push(await reviewAgainst(head, base));
      }
      return commonReport(reports, config);
    };
    await reviewAndPrint(sources, options, reviewHead);
  };
  const isWhole = !firstBase && sources.within === undefined;
  await withAnalyser(reviewWith, isWhole ? sources.head.files.size : 0);
}

/** Cargo's flags for choosing packages stand in place of paths. */
async function openChosenSources(paths: readonly string[], options: CheckOptions): Promise<Sources> {
  const { package: names, manifestPath } = options;
  if (paths.length > 0 && (names || manifestPath !== undefined)) {
    throw new CommandError("-p and --manifest-path cannot be used with a PATH", "choose the code in one way");
  }
  if (manifestPath !== undefined && basename(manifestPath) !== "Cargo.toml") {
    throw new CommandError(`--manifest-path \`${manifestPath}\` is not the path of a Cargo.toml`);
  }
  const sources = await openSources(manifestPath === undefined ? paths : [manifestPath], options);
  if (!names) {
    return sources;
  }
  const { placesOfPackages } = await import("./choose-packages.js");
  return { ...sources, within: await placesOfPackages(names, sources) };
}

async function reviewAndPrint(
  sources: Sources,
  options: CheckOptions,
  reviewHead: (head: Snapshot) => Promise<Report>,
): Promise<void> {
  const { root, folder, mergeBase, head, bases } = sources;
  const print = (outcome: Pick<Result, "report" | "fixed" | "head">): Promise<void> => {
    warnOfMisplacedConfigs(outcome.report, options);
    const result = {
      ...outcome,
      root,
      folder,
      mergeBase,
      isAllNew: bases.length === 0,
      isUnchanged: bases[0] && haveSameCode(head, bases[0]),
      canFix: options.head === undefined,
    };
    return printResult(options.format, result, options.output);
  };
  if (!options.fix && !options.diff) {
    return print({ report: await reviewHead(head), head });
  }

  const { fixInMemory, printPatch, writeFixedFiles } = await import("./fix/index.js");
  const fixing = await fixInMemory(head, reviewHead);
  if (options.diff) {
    return printPatch(fixing, sources, options.output);
  }
  writeFixedFiles(root, fixing.files, options.staged === true);
  return print({ report: fixing.after, fixed: fixing.fixed, head: fixing.head });
}
