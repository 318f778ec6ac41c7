// The root file of each crate in a package: those that its manifest names, and those that Cargo finds by convention.

import type { Manifest, TargetKind } from "./manifest.js";

const CONVENTIONAL_TARGETS: [TargetKind, RegExp][] = [
  ["lib", /^src\/lib\.rs$/],
  ["bin", /^(build\.rs|src\/main\.rs|src\/bin\/[^/]+(\.rs|\/main\.rs))$/],
  ["example", /^examples\/[^/]+(\.rs|\/main\.rs)$/],
  ["test", /^tests\/[^/]+(\.rs|\/main\.rs)$/],
  ["bench", /^benches\/[^/]+(\.rs|\/main\.rs)$/],
];
const TARGETS_WITHOUT_MANIFEST: [TargetKind, RegExp][] = [
  ["lib", /(^|\/)lib\.rs$/],
  ["bin", /(^|\/)main\.rs$/],
];

/** `paths` are the package's Rust files. A root that the manifest names may lie outside them, or not exist. */
export function targetsOf(
  manifest: Manifest | undefined,
  paths: readonly string[],
): { kind: TargetKind; path: string }[] {
  const declared = manifest?.targets ?? [];
  const relative = (path: string): string => (manifest?.dir ? path.slice(manifest.dir.length + 1) : path);
  return (manifest ? CONVENTIONAL_TARGETS : TARGETS_WITHOUT_MANIFEST).flatMap(([kind, pattern]) => {
    const explicit = declared.filter((target) => target.kind === kind);
    const found = paths
      .filter((path) => pattern.test(relative(path)) && !declared.some((target) => target.path === path))
      .map((path) => ({ kind, path }));
    return kind === "lib" && explicit.length ? explicit : [...explicit, ...found];
  });
}
