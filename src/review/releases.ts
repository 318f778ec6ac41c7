// Which tags are a crate's releases. It is given the tags' names, and asks its caller what a tag holds.

import semver from "semver";
import type { Library } from "./libraries.js";

export interface Release {
  tag: string;
  version: string;
}

export interface Tags {
  names: readonly string[];
  /** Passes over tags such as `v2.0.0-rc.1`. */
  skipsPreReleases?: boolean;
  /** Asked only about a tag that does not carry the crate's name, and the highest first. */
  librariesAt(tag: string): Promise<readonly Library[]>;
}

interface Candidate extends Release {
  isNamed: boolean;
}

const NEUTRAL_LABELS = ["release", "releases", "rel", "version"];
const VERSION = /^(?:v[/.-]?)?(?<minor>\d+\.\d+)(?<patch>\.\d+)?(?<suffix>[-+].+)?$/i;

/** The crate's highest release that is not above its own version. The tag need not be an ancestor. */
export async function lastRelease(crate: Library, tags: Tags): Promise<Release | undefined> {
  const candidates = candidatesFor(crate, tags.names).filter(
    ({ version }) => !tags.skipsPreReleases || !semver.prerelease(version),
  );
  const hasNamedTags = candidates.some(({ isNamed }) => isNamed);
  let mayOwnUnnamed = true;
  for (const { tag, version, isNamed } of candidates) {
    if (isNamed) {
      return { tag, version };
    }
    if (!mayOwnUnnamed) {
      continue;
    }
    const crates = await tags.librariesAt(tag);
    const released = crates.find(({ name }) => name === crate.name);
    // A crate that is younger than this tag is younger than the lower ones, which need not be read.
    mayOwnUnnamed = released !== undefined;
    // In a workspace, `v1.2.0` is of each member that had this version. A lone crate's manifest may lag behind its tag.
    const isAlone = crates.length === 1 && released?.dir === "" && !hasNamedTags;
    const namesAnother = crates.some(({ name }) => versionAfter(name, tag) !== undefined);
    if (!namesAnother && (isAlone || semver.valid(released?.version) === version)) {
      return { tag, version };
    }
  }
  return undefined;
}

/** The versions of the tags that may be the crate's, up to its own version. No tag is read. */
export function taggedVersions(crate: Library, tags: readonly string[]): string[] {
  return [...new Set(candidatesFor(crate, tags).map(({ version }) => version))];
}

/** The highest first. Of equals, one with the name of the crate. */
function candidatesFor({ name, dir, version: own }: Library, tags: readonly string[]): Candidate[] {
  const folders = dir ? [dir, dir.slice(dir.lastIndexOf("/") + 1)] : [];
  const labelled = (isNamed: boolean, prefixes: readonly string[]): Candidate[] =>
    tags.flatMap((tag) =>
      prefixes.flatMap((prefix) => {
        const version = versionAfter(prefix, tag);
        return version ? [{ tag, version, isNamed }] : [];
      }),
    );
  const ceiling = semver.valid(own);
  return [...labelled(true, [name]), ...labelled(false, [...folders, "", ...NEUTRAL_LABELS])]
    .filter(({ version }) => !ceiling || semver.lte(version, ceiling))
    .sort((a, b) => semver.rcompare(a.version, b.version));
}

export function hasTagWithName({ name }: Library, tags: readonly string[]): boolean {
  return tags.some((tag) => versionAfter(name, tag) !== undefined);
}

/** As on crates.io, letter case and `_` for `-` make no difference to a name. `v1.2` stands for 1.2.0. */
function versionAfter(prefix: string, tag: string): string | undefined {
  const plain = (text: string): string => text.toLowerCase().replaceAll("_", "-");
  const start = prefix ? prefix.length + 1 : 0;
  if (prefix && !["-", "/", "@"].some((mark) => plain(tag.slice(0, start)) === plain(prefix) + mark)) {
    return undefined;
  }
  const { minor, patch = ".0", suffix = "" } = VERSION.exec(tag.slice(start))?.groups ?? {};
  return (minor && semver.valid(minor + patch + suffix)) ?? undefined;
}
