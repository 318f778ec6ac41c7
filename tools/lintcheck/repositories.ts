// The list of repositories, and their sources at the pinned commits. Files are taken from git's objects and never
// checked out, so no hook, filter or symbolic link of a repository has any effect.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { z } from "zod";

const repositoryList = z.array(
  z.strictObject({
    name: z.string().regex(/^\w[\w-]*\/\w[\w.-]*$/, "expected OWNER/NAME"),
    commit: z.string().regex(/^[0-9a-f]{40}$/, "expected a full commit id"),
    /** For a repository that is not on github.com. */
    url: z.string().optional(),
  }),
);

export type Repository = z.infer<typeof repositoryList>[number];

export function readRepositories(file: string): Repository[] {
  const parsed = repositoryList.safeParse(JSON.parse(readFileSync(file, "utf8")));
  if (!parsed.success) {
    throw new Error(`${file} is not a list of repositories:\n${z.prettifyError(parsed.error)}`);
  }
  return parsed.data;
}

function git(gitDir: string, args: string[], input = ""): Buffer {
  return execFileSync("git", [`--git-dir=${gitDir}`, ...args], { input, maxBuffer: 2 ** 30, stdio: "pipe" });
}

/** Gives the git directory of a clone that has the pinned commit. */
export function findClone(repository: Repository, clones: string, mayFetch: boolean): string {
  const folder = join(clones, repository.name.replace("/", "+"));
  const existing = [folder, join(folder, "repo"), join(clones, repository.name)]
    .flatMap((place) => [join(place, ".git"), place])
    .find((place) => existsSync(join(place, "objects")) && existsSync(join(place, "HEAD")));
  if (existing && !git(existing, ["cat-file", "--batch-check"], repository.commit).includes("missing")) {
    return existing;
  }
  if (!mayFetch) {
    const lack = existing ? `${existing} lacks the commit ${repository.commit}` : `no clone at ${folder}`;
    throw new Error(`${lack}; add --fetch to get it`);
  }

  const source = ["--", repository.url ?? `https://github.com/${repository.name}.git`];
  if (existing) {
    // With `--depth`, this would make somebody's full clone shallow.
    git(existing, ["fetch", "--quiet", "--no-tags", ...source, repository.commit]);
    return existing;
  }
  if (existsSync(folder)) {
    throw new Error(`${folder} exists, but is not a clone`);
  }
  try {
    mkdirSync(folder, { recursive: true });
    git(folder, ["init", "--quiet", "--bare"]);
    git(folder, ["fetch", "--quiet", "--depth=1", ...source, `${repository.commit}:refs/heads/pinned`]);
    return folder;
  } catch (error) {
    rmSync(folder, { recursive: true, force: true });
    throw error;
  }
}

const REGULAR_FILE = /^100\d+ blob (\w+)\t(.*)$/s;
const REVIEWED_FILE = /\.rs$|(^|\/)(Cargo\.toml|\.gitattributes)$/;
/** Git does not write these names, but a tree can be made to hold them. */
const UNSAFE_PATH = /\\|(^|\/)(\.\.|\.git)\//i;

/** Writes the files that a review reads into `folder`. Gives the paths whose content the clone lacks. */
export function exportSources(gitDir: string, commit: string, folder: string): string[] {
  const files = git(gitDir, ["ls-tree", "-r", "-z", commit])
    .toString()
    .split("\0")
    .flatMap((entry) => {
      const [, id, path = ""] = REGULAR_FILE.exec(entry) ?? [];
      return REVIEWED_FILE.test(path) && !UNSAFE_PATH.test(path) ? [{ id, path }] : [];
    });
  const output = git(gitDir, ["cat-file", "--batch"], files.map(({ id }) => `${id}\n`).join(""));
  const missing: string[] = [];
  let at = 0;
  for (const { path } of files) {
    const start = output.indexOf("\n", at) + 1;
    const [, type, size] = output.toString("utf8", at, start - 1).split(" ");
    if (type === "blob") {
      mkdirSync(dirname(join(folder, path)), { recursive: true });
      writeFileSync(join(folder, path), output.subarray(start, start + Number(size)));
      at = start + Number(size) + 1;
    } else {
      missing.push(path);
      at = start;
    }
  }
  return missing;
}
