// Reads a package's dependencies: the name that code uses for each, and its folder if it is in the repository.
// Both may be decided by other manifests: the workspace's, and the dependency's own.

import { joinPath } from "./paths.js";
import { asTable, asText, type Table } from "./toml.js";
import type { ManifestFile } from "./workspace.js";

export interface Dependency {
  /** The name of the crate in code. */
  name: string;
  /** The name of its package, which differs if it is renamed. */
  packageName: string;
  /** Set if it is given by path, or patched to one. */
  dir?: string;
  /** The requirement, as written. */
  version?: string;
  /** For one from crates.io: the compatible versions that the requirement keeps to, such as 0.23 or 2. */
  series?: string;
  /** The library has it in every build: it is not optional, nor for some platforms, tests or the build script. */
  isUnconditional: boolean;
}

/** What dependents need to know of the package in a folder. */
export type LibraryLookup = (dir: string) => { libName: string; version?: string } | undefined;

const SECTIONS = [
  "dependencies",
  "dev-dependencies",
  "dev_dependencies",
  "build-dependencies",
  "build_dependencies",
];

export function crateName(name: string): string {
  return name.replaceAll("-", "_");
}

export function readDependencies(
  own: ManifestFile,
  root: ManifestFile,
  libraryAt: LibraryLookup,
): Dependency[] {
  const platforms = Object.values(asTable(own.table.target)).map(asTable);
  const entries = [own.table, ...platforms]
    .flatMap((table) => SECTIONS.map((section) => table[section]))
    .flatMap((section) =>
      Object.entries(asTable(section)).map(([key, written]) => ({ section, key, written })),
    );
  return entries.map(({ section, key, written }) => {
    const isInherited = asTable(written).workspace === true;
    const spec = detailed(isInherited ? asTable(asTable(root.table.workspace).dependencies)[key] : written);
    const renamedPackage = asText(spec.package);
    const packageName = renamedPackage ?? key;
    const path = asText(spec.path);
    const dir =
      path === undefined
        ? patchedDir(packageName, spec, root, libraryAt)
        : joinPath((isInherited ? root : own).dir, path);
    const libName = renamedPackage === undefined && dir !== undefined ? libraryAt(dir)?.libName : undefined;
    const version = asText(spec.version);
    const isFromCratesIo = dir === undefined && spec.git === undefined && spec.registry === undefined;
    const series = isFromCratesIo ? seriesOf(version) : undefined;
    const isUnconditional = section === own.table.dependencies && asTable(written).optional !== true;
    return { name: libName ?? crateName(key), packageName, dir, version, series, isUnconditional };
  });
}

/** `name = "1"` is short for `name = { version = "1" }`. */
function detailed(spec: unknown): Table {
  return typeof spec === "string" ? { version: spec } : asTable(spec);
}

/** Cargo uses a `[patch]` only from the workspace's root, for the same source, and if its version fits. */
function patchedDir(
  packageName: string,
  spec: Table,
  root: ManifestFile,
  libraryAt: LibraryLookup,
): string | undefined {
  if (root.table.patch === undefined) {
    return undefined;
  }
  const source = canonicalSource(asText(spec.git) ?? asText(spec.registry) ?? "crates-io");
  return Object.entries(asTable(root.table.patch))
    .filter(([patched]) => canonicalSource(patched) === source)
    .flatMap(([, patches]) => Object.entries(asTable(patches)))
    .filter(([key, patch]) => (asText(asTable(patch).package) ?? key) === packageName)
    .flatMap(([, patch]) => asText(asTable(patch).path) ?? [])
    .map((path) => joinPath(root.dir, path))
    .find((dir) => mayFit(asText(spec.version), libraryAt(dir)?.version));
}

function canonicalSource(source: string): string {
  return source.replace(/(\.git)?\/?$/, "").toLowerCase();
}

/** Of a version, or of a requirement that names one series of compatible versions. */
export function seriesOf(requirement = ""): string | undefined {
  return /^[\^~=]?\s*((?:0\.){0,2}\d+)[^,]*$/.exec(requirement.trim())?.[1];
}

/** False if the requirement names one series, and the version is of another. */
function mayFit(requirement = "", version = ""): boolean {
  const series = seriesOf(requirement);
  return (
    series === undefined || version === "" || `${version}.`.replace(/[-+]/, ".").startsWith(`${series}.`)
  );
}
