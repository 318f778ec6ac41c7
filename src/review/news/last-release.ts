// The release that a library's users have, and what its versions promise them.

import semver from "semver";
import { getOrMake } from "../../memo.js";
import { librariesIn, type Library } from "../libraries.js";
import { hasTagWithName, lastRelease, taggedVersions } from "../releases.js";
import type { Snapshot } from "../snapshot.js";
import type { Releases } from "./options.js";

/** Before 1.0, so many compatible releases in a row show that a crate keeps compatibility. */
export const COMPATIBLE_RUN = 5;

/** Each costs a listing of its files. A crate that none of these is a release of is not versioned by such tags. */
const MOST_TAGS_READ = 6;

export interface LastRelease {
  version: string;
  keepsCompatibility: boolean;
  /** Left out where no tag can be seen, and the base stands for the release. */
  tagged?: TaggedRelease;
}

export interface TaggedRelease {
  version: string;
  snapshot(): Promise<Snapshot>;
  /** The first of the last few releases whose versions claim to be compatible with this one. */
  startOfRun(): Promise<TaggedRelease | undefined>;
}

/** Without a look at the tags. Below `0.x.4`, no run of releases is long enough, or the version has left it already. */
export function mayKeepCompatibility(version: string): boolean {
  const { major = 0, minor = 0, patch = 0 } = semver.parse(version) ?? {};
  return major > 0 || (minor > 0 && patch >= COMPATIBLE_RUN - 1);
}

/** Asks for the tags, and for each tag's files, at most once. */
export class ReleaseFinder {
  private names?: Promise<readonly string[]>;
  private readonly snapshots = new Map<string, Promise<Snapshot>>();
  private readonly libraries = new Map<string, Promise<Library[]>>();

  constructor(
    private readonly releases: Releases | undefined,
    private readonly librariesAtBase: readonly Library[],
  ) {}

  /** `undefined` if the tags show that the library has had no release. A pre-release promises nothing, and is none. */
  async find(library: Library & { version: string }): Promise<LastRelease | undefined> {
    const { releases } = this;
    const names = releases ? await (this.names ??= releases.tags()) : [];
    const seen: (readonly Library[])[] = [];
    const librariesAt = async (tag: string): Promise<readonly Library[]> => {
      const found = releases && seen.length < MOST_TAGS_READ ? await this.librariesAt(releases, tag) : [];
      seen.push(found);
      return found;
    };
    const release = await lastRelease(library, { names, librariesAt, skipsPreReleases: true });
    if (releases && release) {
      const { version } = release;
      const keepsCompatibility =
        semver.major(version) > 0 || runEndingIn(version, library, names).length >= COMPATIBLE_RUN;
      const tagged: TaggedRelease = {
        version,
        snapshot: () => this.snapshotAt(releases, release.tag),
        startOfRun: async () => {
          for (const earlier of runEndingIn(version, library, names).slice(1).reverse()) {
            const found = (await this.find({ ...library, version: earlier }))?.tagged;
            if (found?.version === earlier) {
              return found;
            }
          }
          return undefined;
        },
      };
      return { version, keepsCompatibility, tagged };
    }
    const isUnreleased = seen[0]
      ? !seen[0].some(({ name }) => name === library.name)
      : !hasTagWithName(library, names) && this.librariesAtBase.some((other) => hasTagWithName(other, names));
    const { version } = library;
    const keepsCompatibility = semver.major(version) > 0 && !semver.prerelease(version);
    return isUnreleased ? undefined : { version, keepsCompatibility };
  }

  private snapshotAt(releases: Releases, tag: string): Promise<Snapshot> {
    return getOrMake(this.snapshots, tag, () => releases.snapshotAt(tag));
  }

  private librariesAt(releases: Releases, tag: string): Promise<Library[]> {
    return getOrMake(this.libraries, tag, () => this.snapshotAt(releases, tag).then(librariesIn));
  }
}

/** The highest first, and at most as many as make a run. */
function runEndingIn(version: string, library: Library, tags: readonly string[]): string[] {
  return taggedVersions({ ...library, version }, tags)
    .filter((earlier) => semver.satisfies(version, `^${earlier}`) && !semver.prerelease(earlier))
    .slice(0, COMPATIBLE_RUN);
}
