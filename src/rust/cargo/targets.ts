// Finds the root file of each crate in a package, by Cargo's rules for declared and discovered targets.
// A file wrongly taken for a root would be reviewed apart from the rest of its crate, and give wrong findings.

import { TARGET_KINDS, type DeclaredTarget, type Manifest, type TargetKind } from "./manifest.js";
import { joinPath } from "./paths.js";

export interface TargetRoot {
  kind: TargetKind;
  /** From the snapshot's root. A declared path may be missing, or outside the package. */
  path: string;
}

/** Where Cargo looks for each kind. The first group, if there is one, is the target's name. */
const USUAL_PLACES: Record<TargetKind, RegExp> = {
  lib: /^src\/lib\.rs$/,
  bin: /^src\/(?:main\.rs|bin\/([^./][^/]*)(?:\.rs|\/main\.rs))$/,
  example: /^examples\/([^./][^/]*)(?:\.rs|\/main\.rs)$/,
  test: /^tests\/([^./][^/]*)(?:\.rs|\/main\.rs)$/,
  bench: /^benches\/([^./][^/]*)(?:\.rs|\/main\.rs)$/,
};

/** Takes the paths of the package's Rust files. The library comes first. */
export function targetsOf(manifest: Manifest | undefined, paths: readonly string[]): TargetRoot[] {
  if (!manifest) {
    return [...filesNamed("lib", "lib.rs", paths), ...filesNamed("bin", "main.rs", paths)];
  }
  const buildScripts =
    manifest.buildScripts ?? [joinPath(manifest.dir, "build.rs")].filter((path) => paths.includes(path));
  return TARGET_KINDS.flatMap((kind) =>
    [...rootsOfKind(kind, manifest, paths), ...(kind === "bin" ? buildScripts : [])].map((path) => ({
      kind,
      path,
    })),
  );
}

function filesNamed(kind: TargetKind, name: string, paths: readonly string[]): TargetRoot[] {
  return paths.filter((path) => path === name || path.endsWith(`/${name}`)).map((path) => ({ kind, path }));
}

function rootsOfKind(kind: TargetKind, manifest: Manifest, paths: readonly string[]): string[] {
  const inUsualPlaces = new Map<string, string>();
  const prefix = manifest.dir && `${manifest.dir}/`;
  for (const path of paths) {
    const match = path.startsWith(prefix) && USUAL_PLACES[kind].exec(path.slice(prefix.length));
    if (match) {
      inUsualPlaces.set(match[1] ?? (kind === "lib" ? manifest.libName : manifest.name), path);
    }
  }
  const declared = manifest.declaredTargets.filter((target) => target.kind === kind);
  const roots = declared.flatMap(
    (target) => target.path ?? inUsualPlaces.get(target.name) ?? legacyPath(target, manifest, paths) ?? [],
  );
  if (manifest.discoveredKinds.includes(kind)) {
    for (const { name } of declared) {
      inUsualPlaces.delete(name);
    }
    inUsualPlaces.forEach((path) => roots.push(path));
  }
  return [...new Set(roots)];
}

/** The further places that the 2015 edition accepts for a target that is declared without a path. */
function legacyPath(
  { kind, name }: DeclaredTarget,
  manifest: Manifest,
  paths: readonly string[],
): string | undefined {
  if (manifest.edition !== 2015) {
    return undefined;
  }
  const firstPresent = (...places: string[]): string | undefined =>
    places.map((place) => joinPath(manifest.dir, place)).find((path) => paths.includes(path));
  if (kind === "bin") {
    const hasLibrary = rootsOfKind("lib", manifest, paths).length > 0;
    return firstPresent(...(hasLibrary ? [] : [`src/${name}.rs`]), "src/main.rs", "src/bin/main.rs");
  }
  return kind === "lib" || (kind === "bench" && name === "bench")
    ? firstPresent(`src/${name}.rs`)
    : undefined;
}
