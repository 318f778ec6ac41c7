// The packages and targets of a commit as Cargo names them, told from its paths and manifests. No source is read.

import { posix } from "node:path";
import { type Manifest, Manifests, type TargetKind } from "../rust/cargo/manifest.js";
import { folderOf } from "../rust/cargo/paths.js";
import { type TargetRoot, targetsOf } from "../rust/cargo/targets.js";
import { isWithin } from "../rust/load/package.js";
import { decode } from "../rust/syntax/decode.js";
import { isManifest, Layout } from "./layout.js";
import type { Snapshot } from "./snapshot.js";

export interface CargoTarget {
  kind: TargetKind;
  name: string;
  /** Its root file. */
  path: string;
}

export async function layoutOf(snapshot: Snapshot): Promise<Layout> {
  const paths = [...snapshot.files.keys()].sort();
  const wanted = paths.filter(isManifest);
  const contents = await snapshot.read(wanted);
  const texts = new Map(wanted.map((path) => [path, decode(contents.get(path) ?? new Uint8Array()).text]));
  return new Layout(paths, new Manifests(texts));
}

/** The target that a file most likely belongs to: the one whose root it is, or lies nearest above it. */
export function likelyTargetOf(path: string, layout: Layout): CargoTarget {
  const { manifest, paths } = layout.packageOf(path);
  const targets = targetsOf(manifest, paths);
  const [nearest] = targets
    .filter((target) => isWithin(path, folderOf(target.path)))
    .sort((a, b) => folderOf(b.path).length - folderOf(a.path).length);
  const root = targets.find((target) => target.path === path) ??
    nearest ??
    targets[0] ?? { kind: "lib", path };
  return { ...root, name: nameOf(root, manifest) };
}

function nameOf({ kind, path }: TargetRoot, manifest: Manifest | undefined): string {
  const declared = manifest?.declaredTargets.find((target) => target.path === path);
  if (manifest && kind === "lib") {
    return manifest.libName;
  }
  if (manifest && path === posix.join(manifest.dir, "src/main.rs")) {
    return declared?.name ?? manifest.name;
  }
  return declared?.name ?? posix.basename(path.replace(/\/main\.rs$/, ""), ".rs");
}

/**
 * The few files and folders that hold those of `paths` that belong to the package in `dir`, and no other package.
 * Mostly that is just `dir`.
 */
export function placesOf(dir: string, paths: readonly string[], layout: Layout): string[] {
  const nested = layout.packages.flatMap(({ dir: other }) =>
    other !== undefined && other !== dir && isWithin(other, dir) ? other : [],
  );
  const isOwn = (folder: string): boolean =>
    isWithin(folder, dir) && !nested.some((other) => isWithin(other, folder));
  const widest = (place: string): string =>
    place && isOwn(folderOf(place)) ? widest(folderOf(place)) : place;
  return [...new Set(paths.filter((path) => layout.packageOf(path).dir === dir).map(widest))];
}
