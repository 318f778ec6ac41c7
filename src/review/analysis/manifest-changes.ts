// What an edit to Cargo.toml means for the package's code. Most edits, such as a new version or a new example, mean
// nothing for it, and must not cost an examination of the whole package.

import type { Manifest } from "../../rust/manifest.js";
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
  const common = new Set(base.features.map(({ name }) => name).filter((name) => hasFeature(head, name)));
  const settingsOf = ({ edition, isPublished, isRustLibrary, lints, features }: Manifest): string =>
    JSON.stringify([
      [edition, isPublished, isRustLibrary],
      lints.filter(
        (lint) => lint.level === "allow" && lint.name.startsWith("clippy::") && bearsOnRules(lint),
      ),
      features
        .filter(({ name }) => common.has(name))
        .map(({ name, enables }) => [name, ...enables.filter((other) => common.has(other))].join())
        .sort(),
    ]);
  // The source of a registry's crate is never read, so its version makes no difference.
  const hasMoved = ({ name, dir }: Manifest["dependencies"][number]): boolean =>
    base.dependencies.some((old) => old.name === name && old.dir !== dir);
  return {
    altersAllCode: settingsOf(head) !== settingsOf(base),
    dependencies: head.dependencies.filter(hasMoved).map(({ name }) => name),
  };
}

function hasFeature({ features }: Manifest, name: string): boolean {
  return features.some((feature) => feature.name === name);
}
