import { existsSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join, relative, sep } from "node:path";
import type { Snapshot } from "../../review/snapshot.js";
import { CommandError } from "../failure.js";
import { commitSnapshot } from "./commit-snapshot.js";
import { filesSnapshot, findCargoRoot, folderSnapshot } from "./folder-snapshot.js";
import { findRepository, type Repository } from "./repository.js";
import { findMergeBase, requireCommit } from "./revisions.js";
import { workTreeSnapshot } from "./work-tree-snapshot.js";

export interface SourceOptions {
  base?: string;
  head?: string;
  all?: boolean;
  fix?: boolean;
}

export interface Sources {
  /** Where the snapshots' paths start on disk: the repository, workspace or package around the target. */
  root: string;
  /** The target as a path of the snapshots, unless it is their root. */
  within: string | undefined;
  /** The same for the target's folder; empty for the root. */
  folder: string;
  head: Snapshot;
  base?: Snapshot;
  /** What `base` is, in words. */
  compared?: string;
}

/** Real paths. The two differ if the target is a file. */
interface Target {
  path: string;
  folder: string;
}

export async function openSources(argument: string, options: SourceOptions): Promise<Sources> {
  const target = findTarget(argument);
  if (options.all && options.head === undefined) {
    return openAll(target);
  }

  const repository = await findRepository(target.folder);
  const [head, base] = await Promise.all([
    openHead(repository, options),
    options.all ? undefined : openBase(repository, options),
  ]);
  const sources = { ...locate(repository.root, target), head, ...base };
  if (options.head === undefined && sources.within && !holdsRust(head, sources.within)) {
    refuseUnseenRust(target, argument);
  }
  return sources;
}

export function holdsRust({ files }: Snapshot, within?: string): boolean {
  const prefix = within === undefined ? "" : `${within}/`;
  return [...files.keys()].some((path) => path.endsWith(".rs") && `${path}/`.startsWith(prefix));
}

function findTarget(argument: string): Target {
  const help = "name a folder or a `.rs` file";
  if (!existsSync(argument)) {
    throw new CommandError(`\`${argument}\` does not exist`, help);
  }
  const path = realpathSync.native(argument);
  if (statSync(path).isDirectory()) {
    return { path, folder: path };
  }
  if (path.endsWith(".rs")) {
    return { path, folder: dirname(path) };
  }
  if (basename(path) === "Cargo.toml") {
    return findTarget(dirname(path));
  }
  throw new CommandError(`\`${argument}\` is not a Rust file`, help);
}

function locate(root: string, target: Target): Pick<Sources, "root" | "within" | "folder"> {
  const fromRoot = (path: string): string => relative(root, path).replaceAll(sep, "/");
  return { root, within: fromRoot(target.path) || undefined, folder: fromRoot(target.folder) };
}

/** Prefers git, which knows what is ignored, but does without it. */
async function openAll(target: Target): Promise<Sources> {
  try {
    const { root } = await findRepository(target.folder);
    const sources = { ...locate(root, target), head: await workTreeSnapshot(root) };
    if (holdsRust(sources.head, sources.within)) {
      return sources;
    }
  } catch (error) {
    if (!(error instanceof CommandError)) {
      throw error;
    }
  }
  return openFolder(target);
}

function openFolder(target: Target): Sources {
  const cargoRoot = findCargoRoot(target.folder);
  const place = locate(cargoRoot ?? target.folder, target);
  // A lone file may lie anywhere, such as in a home folder, whose other files are not its crate.
  const alone =
    target.path !== target.folder &&
    cargoRoot === undefined &&
    !["lib.rs", "main.rs", "mod.rs"].some((name) => existsSync(join(target.folder, name)));
  const head = alone
    ? filesSnapshot(place.root, [basename(target.path)])
    : folderSnapshot(place.root, place.within);
  return { ...place, head };
}

/** Code that was asked for by name must not pass just because git does not list it. */
function refuseUnseenRust(target: Target, argument: string): void {
  if (target.path === target.folder && !holdsRust(folderSnapshot(target.path))) {
    return;
  }
  throw new CommandError(
    `git ignores the Rust code in \`${argument}\`, or it belongs to another repository`,
    "add --all to review all of it, or name the folder of its own repository",
  );
}

async function openHead(repository: Repository, { head, fix }: SourceOptions): Promise<Snapshot> {
  if (head === undefined) {
    return workTreeSnapshot(repository.root);
  }
  const commit = await commitSnapshot(repository.root, await requireCommit(repository, head, "--head"));
  if (!fix) {
    return commit;
  }

  const workTree = await workTreeSnapshot(repository.root);
  const same =
    workTree.files.size === commit.files.size &&
    [...commit.files].every(([path, { id }]) => workTree.files.get(path)?.id === id);
  if (same) {
    return workTree;
  }
  throw new CommandError(
    `--fix changes the work tree, which differs from --head \`${head}\``,
    "leave out --head, or check that revision out first",
  );
}

async function openBase(
  repository: Repository,
  options: SourceOptions,
): Promise<Pick<Sources, "base" | "compared">> {
  const mergeBase = await findMergeBase(repository, options.base, options.head);
  if (!mergeBase) {
    return {};
  }
  return {
    base: await commitSnapshot(repository.root, mergeBase.commit),
    compared: `the merge base with ${mergeBase.base} (${mergeBase.commit.slice(0, 7)})`,
  };
}
