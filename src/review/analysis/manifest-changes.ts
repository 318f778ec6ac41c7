// What an edit to Cargo.toml means for the package's code. Most edits, such as a new version or a new example, mean
// nothing for it, and must not cost an examination of the whole package.

import type { Manifest } from "../../rust/cargo/manifest.js";
import { bearsOnRules } from "./suppressions.js";

export interface ManifestChange {
  /** Such as another edition, or an `allow` taken out. */
  altersAllCode: boolean;
  /** The names in code of the dependencies that now lead to another package of the workspace, or to none. */
  dependencies: string[];
}

export function compareManifests(head: Manifest | undefined, base: Manifest | undefined): ManifestChange {
  if (!head || !base || head === base) {
    return { altersAllCode: false, dependencies: [] };
  }
  const settingsOf = ({ edition, isPublished, isRustLibrary, lints }: Manifest): string =>
    JSON.stringify([
      [edition, isPublished, isRustLibrary],
      lints.filter(
        (lint) => lint.level === "allow" && lint.name.startsWith("clippy::") && bearsOnRules(lint),
      ),
    ]);
  // The source of a registry's crate is never read, so its version makes no difference.
  const hasMoved = ({ name, dir }: Manifest["dependencies"][number]): boolean =>
    base.dependencies.some((old) => old.name === name && old.dir !== dir);
  return {
    altersAllCode: settingsOf(head) !== settingsOf(base) || unlinksFeatures(head, base),
    dependencies: head.dependencies.filter(hasMoved).map(({ name }) => name),
  };
}

/** That allows new builds, in which two items may meet. A new link only rules builds out. */
function unlinksFeatures(head: Manifest, base: Manifest): boolean {
  const links = new Map(head.features.map(({ name, enables }) => [name, enables]));
  return base.features.some(({ name, enables }) =>
    enables.some((other) => links.has(other) && links.get(name)?.includes(other) === false),
  );
}
