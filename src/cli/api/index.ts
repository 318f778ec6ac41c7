// The `api` command: what each library's API has become since its last release, and the version that this needs.

import { librariesIn } from "../../review/libraries.js";
import { CommandError, EXIT_GATE_FAILED } from "../failure.js";
import { loadConfigAt } from "../load-config.js";
import { colorsForOutput, writeOutput } from "../output.js";
import { commitSnapshot } from "../sources/commit-snapshot.js";
import { findRepository } from "../sources/repository.js";
import { findCommit, requireCommit } from "../sources/revisions.js";
import { findTargets, place } from "../sources/targets.js";
import { workTreeSnapshot } from "../sources/work-tree-snapshot.js";
import { baselinesAt, lastReleases } from "./baselines.js";
import { chooseLibraries } from "./choose.js";
import { compare } from "./compare.js";
import { apiFormats } from "./formats.js";

export interface ApiOptions {
  base?: string;
  head?: string;
  package?: string[];
  /** In seconds, for one package. */
  timeLimit: number;
  format: keyof typeof apiFormats;
  output?: string;
}

export async function api(path: string, options: ApiOptions): Promise<void> {
  const targets = findTargets([path]);
  const repository = await findRepository(targets[0].folder);
  if (!repository) {
    throw new CommandError(
      `\`${path}\` is not in a git repository, so there is no release to compare with`,
      "run it in a clone of the crate's repository, with its tags",
    );
  }
  const { root, folder } = repository.hasWorkTree
    ? place(repository.root, targets)
    : { root: undefined, folder: "" };
  const isWorkTree = options.head === undefined && repository.hasWorkTree;
  const revision = options.head ?? "HEAD";
  const commit = await (isWorkTree
    ? findCommit(repository, revision)
    : requireCommit(repository, revision, "--head"));
  const snapshot = await (isWorkTree ? workTreeSnapshot(repository) : commitSnapshot(repository, revision));

  const libraries = chooseLibraries(await librariesIn(snapshot), { path, folder, names: options.package });
  const baselines = await (options.base === undefined
    ? lastReleases(repository, libraries, { commit, snapshot })
    : baselinesAt(repository, libraries, options.base));
  const config = await loadConfigAt(repository, commit ?? revision, {});
  const packageMilliseconds = options.timeLimit * 1000;
  const comparison = await compare(baselines, { head: snapshot, config, packageMilliseconds });

  const result = { ...comparison, root, folder };
  writeOutput(apiFormats[options.format](result, colorsForOutput(options.output)), options.output);
  if (comparison.crates.some(({ isTooLow }) => isTooLow)) {
    process.exitCode = EXIT_GATE_FAILED;
  }
}
