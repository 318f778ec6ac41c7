import { CommandError } from "../failure.js";
import { GitError, gitRecords } from "./git.js";
import type { Repository } from "./repository.js";

const DEEPEN =
  "run `git fetch --unshallow origin '+refs/heads/*:refs/remotes/origin/*'`, " +
  "or give actions/checkout `fetch-depth: 0`";

const usualNames = ["main", "master", "trunk", "develop"];
const defaultBranchCandidates = [
  ...["origin", "upstream"].flatMap((remote) =>
    ["HEAD", ...usualNames].map((name) => `refs/remotes/${remote}/${name}`),
  ),
  ...usualNames.map((name) => `refs/heads/${name}`),
];

export interface MergeBase {
  commit: string;
  /** The revision that it is shared with. */
  base: string;
}

/** Without `head` it is the work tree's. Before the first commit there is none. */
export async function findMergeBase(
  repository: Repository,
  chosenBase: string | undefined,
  head: string | undefined,
): Promise<MergeBase | undefined> {
  const base = chosenBase ?? (await findDefaultBranch(repository));
  if (base !== undefined) {
    const heads = head === undefined && repository.merging ? ["HEAD", "MERGE_HEAD"] : [head ?? "HEAD"];
    const commit = await ask(repository, ["merge-base", "--end-of-options", base, ...heads]);
    if (commit) {
      return { commit, base };
    }
  }

  // Only a failure is worth the further processes that find its cause.
  if (head !== undefined) {
    await requireCommit(repository, head, "--head");
  }
  const unborn = head === undefined && !(await findCommit(repository, "HEAD"));
  if (unborn && (chosenBase ?? "HEAD") === "HEAD") {
    return undefined;
  }
  if (base === undefined) {
    throw repository.shallow
      ? new CommandError("this shallow clone lacks the default branch", DEEPEN)
      : new CommandError(
          "could not tell which branch is the default",
          "name it with --base, or add --all to review all code",
        );
  }
  await requireCommit(repository, base, "--base");
  const pair = `\`${base}\` and \`${head ?? "HEAD"}\``;
  throw repository.shallow
    ? new CommandError(`this shallow clone lacks the merge base of ${pair}`, DEEPEN)
    : new CommandError(`${pair} have no commit in common`, "choose another --base, or use --all");
}

export async function requireCommit(repository: Repository, revision: string, flag: string): Promise<string> {
  const commit = await findCommit(repository, revision);
  if (commit) {
    return commit;
  }
  const problem = `${flag} \`${revision}\` is not a commit of this`;
  if (await findCommit(repository, `origin/${revision}`)) {
    throw new CommandError(`${problem} repository`, `did you mean \`origin/${revision}\`?`);
  }
  throw repository.shallow
    ? new CommandError(`${problem} shallow clone`, DEEPEN)
    : new CommandError(`${problem} repository`, "name a branch, tag or commit; `git fetch` may bring it");
}

async function findDefaultBranch({ root }: Repository): Promise<string | undefined> {
  const lines = await gitRecords(root, [
    "for-each-ref",
    "--format=%(refname) %(if)%(symref)%(then)%(symref:short)%(else)%(refname:short)%(end)",
    "refs/remotes/*/HEAD",
    ...defaultBranchCandidates,
  ]);
  const branches = new Map(lines.map((line) => line.split(" ") as [string, string]));
  const remoteHeads = [...branches.keys()].filter((ref) => ref.endsWith("/HEAD"));
  return [...defaultBranchCandidates, ...remoteHeads].map((ref) => branches.get(ref)).find(Boolean);
}

function findCommit(repository: Repository, revision: string): Promise<string | undefined> {
  return ask(repository, ["rev-parse", "--verify", "--quiet", "--end-of-options", `${revision}^{commit}`]);
}

/** The first line of git's answer, or nothing if it has none. */
async function ask({ root }: Repository, args: [string, ...string[]]): Promise<string | undefined> {
  try {
    return (await gitRecords(root, args))[0];
  } catch (error) {
    if (error instanceof GitError) {
      return undefined;
    }
    throw error;
  }
}
