// The libraries of a commit that have a public API, told from its paths and manifests. No source is read.

import { type Manifest, Manifests } from "../rust/cargo/manifest.js";
import { targetsOf } from "../rust/cargo/targets.js";
import { decode } from "../rust/syntax/decode.js";
import { isManifest, Layout } from "./layout.js";
import type { Snapshot } from "./snapshot.js";

export type Library = Pick<Manifest, "name" | "version" | "dir">;

/** Those that may be published, in the order of their folders. */
export async function librariesIn(snapshot: Snapshot): Promise<Library[]> {
  const paths = [...snapshot.files.keys()].sort();
  const wanted = paths.filter(isManifest);
  const contents = await snapshot.read(wanted);
  const texts = new Map(wanted.map((path) => [path, decode(contents.get(path) ?? new Uint8Array()).text]));
  return librariesOf(new Layout(paths, new Manifests(texts)), snapshot);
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
