import { CommandError } from "../failure.js";
import { type GitArguments, gitRecords, unlessGitFails } from "./git.js";
import type { Repository } from "./repository.js";

const DEEPEN =
  "run `git fetch --unshallow origin '+refs/heads/*:refs/remotes/origin/*'`, " +
  "or give actions/checkout `fetch-depth: 0`";

const usualNames = ["main", "master", "trunk", "develop"];
/** For each remote of a fork, the refs that may be its default branch, best first. */
const remoteDefaults = ["origin", "upstream"].map((remote) =>
  ["HEAD", ...usualNames].map((name) => `refs/remotes/${remote}/${name}`),
);
const localDefaults = usualNames.map((name) => `refs/heads/${name}`);

export interface MergeBase {
  commit: string;
  /** The revision that it is shared with. */
  revision: string;
}

/** Without `head` it is the work tree's. Before the first commit there is none. */
export async function findMergeBase(
  repository: Repository,
  chosenBase: string | undefined,
  head: string | undefined,
): Promise<MergeBase | undefined> {
  const candidates = chosenBase === undefined ? await findDefaultBranches(repository) : [chosenBase];
  const mergeBase = await nearestMergeBase(repository, candidates, head);
  if (mergeBase) {
    return mergeBase;
  }

  // Only a failure is worth the further processes that find its cause.
  if (head !== undefined) {
    await requireCommit(repository, head, "--head");
  }
  const unborn = head === undefined && !(await findCommit(repository, "HEAD"));
  if (unborn && (chosenBase ?? "HEAD") === "HEAD") {
    return undefined;
  }
  const [base] = candidates;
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

/** Of the merge bases of `head` with each revision, the one with the fewest commits since; of equals, the first. */
export async function nearestMergeBase(
  repository: Repository,
  revisions: readonly string[],
  head: string | undefined,
): Promise<MergeBase | undefined> {
  const heads = head === undefined ? ["HEAD", ...repository.mergeHeads] : [head];
  const found = await Promise.all(
    revisions.map(async (revision) => {
      const commit = await firstLine(repository, ["merge-base", "--end-of-options", revision, ...heads]);
      return commit ? [{ commit, revision }] : [];
    }),
  );
  const mergeBases = found.flat();
  if (new Set(mergeBases.map(({ commit }) => commit)).size <= 1) {
    return mergeBases[0];
  }
  const distances = await Promise.all(
    mergeBases.map(async ({ commit }) =>
      Number(
        await gitRecords(repository, [
          "rev-list",
          "--count",
          `^${commit}`,
          "--end-of-options",
          ...heads,
          "--",
        ]),
      ),
    ),
  );
  return mergeBases[distances.indexOf(Math.min(...distances))];
}

/** Those of `origin` and `upstream`, as either may be behind in a fork. Without them, a local or another remote's. */
export async function findDefaultBranches(repository: Repository): Promise<string[]> {
  const lines = await gitRecords(repository, [
    "for-each-ref",
    "--format=%(refname) %(if)%(symref)%(then)%(symref:short)%(else)%(refname:short)%(end)",
    ...["refs/remotes/*/HEAD", ...remoteDefaults.flat(), ...localDefaults],
  ]);
  const branches = new Map(lines.map((line) => line.split(" ") as [string, string]));
  const firstOf = (refs: readonly string[]): string[] =>
    refs.flatMap((ref) => branches.get(ref) ?? []).slice(0, 1);
  const ofRemotes = remoteDefaults.flatMap(firstOf);
  const otherHeads = [...branches.keys()].filter((ref) => ref.endsWith("/HEAD"));
  return ofRemotes.length > 0 ? ofRemotes : firstOf([...localDefaults, ...otherHeads]);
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

export function findCommit(repository: Repository, revision: string): Promise<string | undefined> {
  return firstLine(repository, [
    "rev-parse",
    "--verify",
    "--quiet",
    "--end-of-options",
    `${revision}^{commit}`,
  ]);
}

export function shortHash(commit: string): string {
  return commit.slice(0, 7);
}

async function firstLine(repository: Repository, args: GitArguments): Promise<string | undefined> {
  return (await unlessGitFails(gitRecords(repository, args)))?.[0];
}
