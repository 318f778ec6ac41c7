// The libraries of a commit that have a public API, told from its paths and manifests. No source is read.

import type { Manifest } from "../rust/cargo/manifest.js";
import { targetsOf } from "../rust/cargo/targets.js";
import type { Layout } from "./layout.js";
import { layoutOf } from "./packages.js";
import type { Snapshot } from "./snapshot.js";

export type Library = Pick<Manifest, "name" | "version" | "dir">;

/** Those that may be published, in the order of their folders. */
export async function librariesIn(snapshot: Snapshot): Promise<Library[]> {
  return librariesOf(await layoutOf(snapshot), snapshot);
}

export function librariesOf({ packages }: Layout, snapshot: Snapshot): Library[] {
  return packages.flatMap(({ manifest, paths }) => {
    const hasLibrary = targetsOf(manifest, paths).some(
      ({ kind, path }) => kind === "lib" && snapshot.files.has(path),
    );
    return manifest?.isPublished && manifest.isRustLibrary && hasLibrary && !isInTestFolder(manifest.dir)
      ? { name: manifest.name, version: manifest.version, dir: manifest.dir }
      : [];
  });
}

export function isInTestFolder(dir: string): boolean {
  return /(^|\/)(tests|benches)(\/|$)/.test(dir);
}
