// What each library is compared with: its last release among git's tags, or the revision that the user names.

import { librariesIn, type Library } from "../../review/libraries.js";
import { lastRelease } from "../../review/releases.js";
import { haveSameCode, type Snapshot } from "../../review/snapshot.js";
import { CommandError } from "../failure.js";
import { commitSnapshot } from "../sources/commit-snapshot.js";
import { readTags } from "../sources/releases.js";
import type { Repository } from "../sources/repository.js";
import { requireCommit } from "../sources/revisions.js";
import { namesOf } from "./choose.js";

export interface Base {
  /** The tag, or what `--base` said. */
  revision: string;
  commit: string;
  version?: string;
  snapshot: Snapshot;
}

export interface Baseline {
  library: Library;
  /** Nothing if the library is new. */
  base?: Base;
}

export interface Head {
  /** For the work tree, the commit that is checked out. */
  commit?: string;
  snapshot: Snapshot;
}

/** The revision itself and not a merge base, as a release need not be an ancestor. */
export async function baselinesAt(
  repository: Repository,
  libraries: readonly Library[],
  revision: string,
): Promise<Baseline[]> {
  const commit = await requireCommit(repository, revision, "--base");
  const snapshot = await commitSnapshot(repository, commit);
  const before = await librariesIn(snapshot);
  return libraries.map((library) => {
    const namesakes = before.filter(({ name }) => name === library.name);
    const old = namesakes.find(({ dir }) => dir === library.dir) ?? namesakes[0];
    return { library, base: old && { revision, commit, version: old.version, snapshot } };
  });
}

export async function lastReleases(
  repository: Repository,
  libraries: readonly Library[],
  head: Head,
): Promise<Baseline[]> {
  const commits = await readTags(repository);
  const commitOf = (tag: string): string => commits.get(tag) ?? tag;
  const snapshotAt = remembering((commit) => commitSnapshot(repository, commit));
  const librariesOf = remembering(async (commit) => librariesIn(await snapshotAt(commit)));
  const librariesAt = (tag: string): Promise<readonly Library[]> => librariesOf(commitOf(tag));

  // A release job often runs on the new tag, and a release that is compared with itself would always pass.
  const tagsHere = [...commits.keys()].filter((tag) => commitOf(tag) === head.commit);
  const isReleased =
    head.commit !== undefined &&
    tagsHere.length > 0 &&
    haveSameCode(head.snapshot, await snapshotAt(head.commit));
  const ownTags = isReleased ? tagsHere : [];
  const names = [...commits.keys()].filter((tag) => !ownTags.includes(tag));

  const baselines: Baseline[] = [];
  let hasRelease = false;
  for (const library of libraries) {
    const release = await lastRelease(library, { names, librariesAt });
    hasRelease ||= (release ?? (await lastRelease(library, { names: ownTags, librariesAt }))) !== undefined;
    if (release) {
      const commit = commitOf(release.tag);
      const base = {
        revision: release.tag,
        commit,
        version: release.version,
        snapshot: await snapshotAt(commit),
      };
      baselines.push({ library, base });
    } else {
      baselines.push({ library });
    }
  }

  const untagged = baselines.filter(({ base }) => !base).map(({ library }) => library);
  if (repository.shallow && untagged.length > 0) {
    throw new CommandError(
      `this shallow clone has no tag of an earlier release of ${namesOf(untagged)}`,
      "run `git fetch --unshallow --tags`, or give actions/checkout `fetch-depth: 0`",
    );
  }
  if (!hasRelease) {
    throw noRelease(untagged, commits.size > 0);
  }
  return baselines;
}

function noRelease(libraries: readonly Library[], hasTags: boolean): CommandError {
  const { name = "name", version = "1.2.0" } = libraries[0] ?? {};
  return new CommandError(
    `${hasTags ? "no tag is a release" : "this repository has no tags, and so no release"} of ${namesOf(libraries)}`,
    "run `git fetch --tags`, tag the last release, or name its commit with --base <REV>",
    [
      `a release is a tag such as \`v${version}\` or \`${name}-v${version}\`, and not above the crate's own version`,
    ],
  );
}

function remembering<Value>(read: (commit: string) => Promise<Value>): (commit: string) => Promise<Value> {
  const answers = new Map<string, Promise<Value>>();
  return (commit) => {
    const answer = answers.get(commit) ?? read(commit);
    answers.set(commit, answer);
    return answer;
  };
}
