import { existsSync, realpathSync, statSync } from "node:fs";
import { basename, dirname } from "node:path";
import type { Snapshot } from "../../review/snapshot.js";
import { CommandError } from "../failure.js";
import { warn } from "../terminal.js";
import { isInside, pathFrom } from "./disk.js";

/** A folder or Rust file that the user asked about. `path` and `folder` are real paths, and differ for a file. */
export interface Target {
  argument: string;
  path: string;
  folder: string;
}

export type Targets = readonly [Target, ...Target[]];

/** Where the targets lie in a snapshot. */
export interface TargetLocation {
  /** Where the snapshot's paths start on disk: the repository, workspace or package around the targets. */
  root: string;
  /** The targets as paths of the snapshot; nothing if they cover all of it. */
  within: readonly string[] | undefined;
  /** Where the paths of JSON start, as a path of the snapshot; empty for the root. */
  folder: string;
}

const HELP = "name a folder or a `.rs` file";

/** Files that are not Rust are passed over with a warning, as a shell's glob or a list from git holds some. */
export function findTargets(paths: readonly string[]): Targets {
  const found = (paths.length > 0 ? paths : ["."]).map((argument) => ({
    argument,
    target: findTarget(argument),
  }));
  const [first, ...rest] = found.flatMap(({ target }) => target ?? []);
  if (!first) {
    throw new CommandError(`\`${paths[0]}\` is not a Rust file`, HELP);
  }
  for (const { argument } of found.filter(({ target }) => !target)) {
    warn(`\`${argument}\` is not a Rust file, so it was left out`);
  }
  return [first, ...rest];
}

function findTarget(argument: string): Target | undefined {
  if (!existsSync(argument)) {
    throw new CommandError(`\`${argument}\` does not exist`, HELP);
  }
  const path = realpathSync.native(argument);
  if (statSync(path).isDirectory()) {
    return { argument, path, folder: path };
  }
  const folder = dirname(path);
  if (basename(path) === "Cargo.toml") {
    return { argument, path: folder, folder };
  }
  return path.endsWith(".rs") ? { argument, path, folder } : undefined;
}

export function place(root: string, targets: Targets): TargetLocation {
  const outside = targets.find(({ path }) => !isInside(root, path));
  if (outside) {
    throw new CommandError(
      `\`${outside.argument}\` is not in the repository of \`${targets[0].argument}\``,
      "review one repository at a time",
    );
  }
  const paths = targets.map(({ path }) => pathFrom(root, path));
  const start = targets.length === 1 ? targets[0].folder : realpathSync.native(".");
  return {
    root,
    within: paths.includes("") ? undefined : [...new Set(paths)],
    folder: isInside(root, start) ? pathFrom(root, start) : "",
  };
}

/** The targets in which a snapshot that starts at `root` has no Rust file. */
export function withoutRust(targets: readonly Target[], root: string, { files }: Snapshot): Target[] {
  const rustFiles = [...files.keys()].filter((path) => path.endsWith(".rs"));
  return targets.filter((target) => {
    const path = pathFrom(root, target.path);
    const prefix = path && `${path}/`;
    return !files.has(path) && !rustFiles.some((file) => file.startsWith(prefix));
  });
}
