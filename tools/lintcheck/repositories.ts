// The list of repositories, their clones, and their sources at the pinned commits.
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { z } from "zod";
import { git, regularFilesAt, withContents } from "../git-objects.js";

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

const REVIEWED_FILE = /\.rs$|(^|\/)(Cargo\.toml|\.gitattributes)$/;
/** Git does not write these names, but a tree can be made to hold them. */
const UNSAFE_PATH = /\\|(^|\/)(\.\.|\.git)\//i;

/** Writes the files that a review reads into `folder`. Gives the paths whose content the clone lacks. */
export function exportSources(gitDir: string, commit: string, folder: string): string[] {
  const files = regularFilesAt(gitDir, commit).filter(
    ({ path }) => REVIEWED_FILE.test(path) && !UNSAFE_PATH.test(path),
  );
  const missing: string[] = [];
  for (const { path, content } of withContents(gitDir, files)) {
    if (content) {
      mkdirSync(dirname(join(folder, path)), { recursive: true });
      writeFileSync(join(folder, path), content);
    } else {
      missing.push(path);
    }
  }
  return missing;
}
