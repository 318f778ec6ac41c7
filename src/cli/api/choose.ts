// Which libraries the user means, by the folder and by `-p`.

import { posix } from "node:path";
import semver from "semver";
import { compareTexts } from "../../collections.js";
import { nearMiss } from "../../review/near-miss.js";
import type { Library } from "../../review/libraries.js";
import { CommandError } from "../failure.js";
import { warn } from "../terminal.js";

const MOST_NAMED = 12;

export interface Choice {
  /** As it was typed. */
  path: string;
  /** The same from the repository's root. */
  folder: string;
  names?: readonly string[];
}

/** As with Cargo, `-p` may name a library outside the folder. The result is sorted by name. */
export function chooseLibraries(found: readonly Library[], { path, folder, names }: Choice): Library[] {
  const all = found.filter(({ name, version }) => name && semver.valid(version));
  // Such a manifest may be a template, so it must not keep the others from being compared.
  for (const { dir } of found.filter((library) => !all.includes(library))) {
    if (holds(folder, dir) || holds(dir, folder)) {
      warn(
        `\`${posix.join(dir, "Cargo.toml")}\` gives no valid name and version, so its library is left out`,
      );
    }
  }
  const outermostFirst = all.toSorted((a, b) => a.dir.length - b.dir.length);
  const inside = outermostFirst.filter(({ dir }) => holds(folder, dir));
  const around = outermostFirst.filter(({ dir }) => holds(dir, folder)).slice(-1);
  const here = inside.length > 0 ? inside : around;
  if (here.length === 0 && !(names && all.length > 0)) {
    throw new CommandError(
      `\`${path}\` holds no library that may be published, so it has no public API`,
      "name the folder of a library or a workspace; binaries, and packages with `publish = false` or no version, do not count",
    );
  }
  // Of two packages with one name, the deeper one is a copy or a fixture.
  const preferred = [...here, ...outermostFirst];
  return [...new Set(names ?? here.map(({ name }) => name))]
    .sort(compareTexts)
    .map((wanted) => preferred.find(({ name }) => name === wanted) ?? refuseUnknown(wanted, all));
}

/** Such as "`a`, `b` and 3 more". */
export function namesOf(libraries: readonly Library[]): string {
  const named = libraries.slice(0, MOST_NAMED).map(({ name }) => `\`${name}\``);
  return (
    named.join(", ") + (libraries.length > MOST_NAMED ? ` and ${libraries.length - MOST_NAMED} more` : "")
  );
}

function holds(outer: string, inner: string): boolean {
  return outer === "" || `${inner}/`.startsWith(`${outer}/`);
}

export function nearestName(wanted: string, all: readonly Library[]): string | undefined {
  const bySpelling = new Map(all.map(({ name }) => [name.toLowerCase().replaceAll("_", "-"), name]));
  return bySpelling.get(nearMiss(wanted, [...bySpelling.keys()]) ?? "");
}

function refuseUnknown(wanted: string, all: readonly Library[]): never {
  const nearest = nearestName(wanted, all);
  throw new CommandError(
    `-p \`${wanted}\` is not a library of this repository that may be published`,
    nearest ? `did you mean \`${nearest}\`?` : `name one of these: ${namesOf(all)}`,
  );
}
