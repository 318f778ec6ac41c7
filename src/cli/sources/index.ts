import { haveSameCode, type Snapshot } from "../../review/snapshot.js";
import type { NewsOptions } from "../../review/news/options.js";
import { commitMessages, releasesIn } from "./releases.js";
import { CommandError } from "../failure.js";
import { warn } from "../terminal.js";
import { commitSnapshot } from "./commit-snapshot.js";
import { folderSnapshot, openFolders } from "./folder-snapshot.js";
import { unlessGitFails } from "./git.js";
import { findRepository, type Repository, requireWorkTree } from "./repository.js";
import {
  findDefaultBranches,
  findMergeBase,
  type MergeBase,
  nearestMergeBase,
  requireCommit,
} from "./revisions.js";
import {
  findTargets,
  place,
  type TargetLocation,
  type Target,
  type Targets,
  withoutRust,
} from "./targets.js";
import { indexSnapshot, workTreeSnapshot } from "./work-tree-snapshot.js";

export interface SourceOptions {
  base?: string;
  head?: string;
  staged?: boolean;
  all?: boolean;
  fix?: boolean;
  /** `head` is being pushed. What it took from the default branch since the last push is not its own. */
  isPush?: boolean;
}

export interface Sources extends TargetLocation {
  /** What tells whether a break is news. */
  news?: NewsOptions;
  head: Snapshot;
  /** Something is new only if all of these lack it. A merge has several; with none, all code is new. */
  bases: Snapshot[];
  /** What the first of `bases` is. */
  mergeBase?: MergeBase;
  /** Whether `root` is the top of a git work tree. */
  inGit: boolean;
}

export async function openSources(paths: readonly string[], options: SourceOptions): Promise<Sources> {
  const targets = findTargets(paths);
  const isWorkTree = options.head === undefined && !options.staged;
  const sources =
    options.all && isWorkTree ? await openWithOrWithoutGit(targets) : await openInGit(targets, options);
  for (const target of withoutRust(targets, sources.root, sources.head)) {
    if (options.all) {
      warn(`\`${target.argument}\` holds no Rust files`);
    } else if (isWorkTree) {
      refuseUnseenRust(target, sources);
    } else if (target.path !== target.folder) {
      warn(
        `\`${target.argument}\` is not in ${options.head === undefined ? "the index" : `\`${options.head}\``}`,
      );
    }
  }
  return sources;
}

async function openInGit(targets: Targets, options: SourceOptions): Promise<Sources> {
  const [{ folder }] = targets;
  const repository = requireWorkTree(await findRepository(folder), folder);
  const placement = place(repository.root, targets);
  const opening = Promise.all([
    openHead(repository, options),
    options.all ? { bases: [] } : openBases(repository, options),
  ]);
  repository.blobs.start();
  const [head, bases] = await opening;
  const since = "mergeBase" in bases ? bases.mergeBase?.commit : undefined;
  const news = {
    releases: releasesIn(repository, options.head),
    announcements: {
      isPending: options.staged,
      commitMessages: () => commitMessages(repository, since, options.head ?? "HEAD"),
    },
  };
  return { ...placement, ...bases, news, head, inGit: true };
}

/** Prefers git, which knows what is ignored, but does without it. */
async function openWithOrWithoutGit(targets: Targets): Promise<Sources> {
  try {
    const [{ folder }] = targets;
    const repository = requireWorkTree(await findRepository(folder), folder);
    const head = await workTreeSnapshot(repository);
    const unseen = withoutRust(targets, repository.root, head);
    if (!unseen.some(holdsRustOnDisk)) {
      return { ...place(repository.root, targets), head, bases: [], inGit: true };
    }
  } catch (error) {
    if (!(error instanceof CommandError)) {
      throw error;
    }
  }
  const { root, head } = openFolders(targets);
  return { ...place(root, targets), head, bases: [], inGit: false };
}

function holdsRustOnDisk(target: Target): boolean {
  const isFile = target.path !== target.folder;
  return isFile || withoutRust([target], target.path, folderSnapshot(target.path)).length === 0;
}

/** Code that was asked for by name must not pass just because git does not list it. */
function refuseUnseenRust(target: Target, { root }: TargetLocation): void {
  if (target.path !== root && holdsRustOnDisk(target)) {
    throw new CommandError(
      `git ignores the Rust code in \`${target.argument}\`, or it belongs to another repository`,
      "add --all to review all of it, or name the folder of its own repository",
    );
  }
}

async function openHead(repository: Repository, { head, staged, fix }: SourceOptions): Promise<Snapshot> {
  if (head === undefined) {
    return staged ? indexSnapshot(repository) : workTreeSnapshot(repository);
  }
  // The revision is looked up apart only if it has to be named in an error.
  const commit =
    (await unlessGitFails(commitSnapshot(repository, head))) ??
    (await commitSnapshot(repository, await requireCommit(repository, head, "--head")));
  if (!fix) {
    return commit;
  }

  const workTree = await workTreeSnapshot(repository);
  if (haveSameCode(workTree, commit)) {
    return workTree;
  }
  throw new CommandError(
    `--fix changes the work tree, which differs from --head \`${head}\``,
    "leave out --head, or check that revision out first",
  );
}

async function openBases(
  repository: Repository,
  options: SourceOptions,
): Promise<Pick<Sources, "bases" | "mergeBase">> {
  const mergeBase = await findMergeBase(repository, options.base, options.head);
  if (!mergeBase) {
    return { bases: [] };
  }
  const commits = new Set([mergeBase.commit, ...(await mergedCommits(repository, options))]);
  const bases = await Promise.all([...commits].map((commit) => commitSnapshot(repository, commit)));
  return { bases, mergeBase };
}

/** The commits whose code the head only takes over, though the base does not have it. */
async function mergedCommits(
  repository: Repository,
  { base, head, isPush }: SourceOptions,
): Promise<readonly string[]> {
  if (isPush) {
    const branches = await findDefaultBranches(repository);
    const onRemotes = branches.filter((branch) => branch.includes("/"));
    const shared = await nearestMergeBase(repository, onRemotes, head);
    return shared ? [shared.commit] : [];
  }
  return base === "HEAD" && head === undefined ? repository.mergeHeads : [];
}
