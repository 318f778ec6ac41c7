// Sorts the Rust files of a commit into packages, from its paths and manifests alone. No source is read for it.

import { closure } from "../collections.js";
import type { Manifests } from "../rust/cargo/manifest.js";
import { folderOf, joinPath } from "../rust/cargo/paths.js";
import { targetsOf } from "../rust/cargo/targets.js";
import { isWithin } from "../rust/load/package.js";
import type { PackageListing } from "../rust/load/workspace.js";

interface Listing extends PackageListing {
  paths: string[];
}

export class Layout {
  /** The last holds the files outside every package. */
  readonly packages: Listing[];
  private readonly outside: Listing = { paths: [] };
  private readonly byDir = new Map<string, Listing>();
  /** Files and folders that belong to a package by one of its targets, wherever they lie. */
  private readonly claimed = new Map<string, Listing>();
  /** The answers so far. */
  private readonly byFolder = new Map<string, Listing>();

  constructor(paths: readonly string[], manifests: Manifests) {
    for (const dir of manifests.packageFolders) {
      this.byDir.set(dir, {
        dir,
        get manifest() {
          return manifests.at(dir);
        },
        paths: [],
      });
    }
    this.packages = [...this.byDir.values(), this.outside];
    const rustPaths = paths.filter(isRustFile).sort();
    this.shareOut(rustPaths);
    const dirs = [...this.byDir.keys()].filter((dir) => manifests.mayHaveTargetOutside(dir));
    this.claimTargetsOutside(dirs.sort().flatMap((dir) => this.byDir.get(dir) ?? []));
    if (this.claimed.size) {
      this.shareOut(rustPaths);
    }
  }

  /** The package that a file at this path would belong to. */
  packageOf(path: string): Listing {
    return this.claimed.get(path) ?? this.packageIn(folderOf(path));
  }

  private packageIn(folder: string): Listing {
    let found = this.byFolder.get(folder);
    if (!found) {
      found =
        this.claimed.get(folder) ??
        this.byDir.get(folder) ??
        (folder ? this.packageIn(folderOf(folder)) : this.outside);
      this.byFolder.set(folder, found);
    }
    return found;
  }

  private shareOut(paths: readonly string[]): void {
    this.byFolder.clear();
    this.packages.forEach((pkg) => (pkg.paths = []));
    paths.forEach((path) => this.packageOf(path).paths.push(path));
  }

  /**
   * A target outside its package's folder brings its root into the package, with the folder that has its modules. A
   * place has one owner, so that it is reviewed once: the package around it if that uses it too, or else the first.
   */
  private claimTargetsOutside(packages: readonly Listing[]): void {
    const isOutside = (path: string, { dir = "" }: Listing): boolean => !isWithin(path, dir);
    const strays = packages.flatMap((pkg) =>
      targetsOf(pkg.manifest, pkg.paths)
        .filter(({ path }) => isOutside(path, pkg) && !this.isInSourceFolder(path))
        .map(({ path }) => ({ pkg, path, host: this.packageOf(path) }))
        .filter(({ path, host }) => host.paths.includes(path)),
    );
    for (const host of new Set(strays.map((stray) => stray.host))) {
      if (host.manifest) {
        this.claim(joinPath(host.manifest.dir, "src"), host);
        targetsOf(host.manifest, host.paths)
          .filter(({ path }) => !isOutside(path, host))
          .forEach(({ path }) => this.claimRoot(path, host));
      }
    }
    strays.forEach(({ path, pkg }) => this.claimRoot(path, pkg));
  }

  /** A build script lies beside all else, so it does not bring its folder. */
  private claimRoot(path: string, pkg: Listing): void {
    this.claim(path, pkg);
    if (!/(^|\/)build\.rs$/.test(path)) {
      this.claim(folderOf(path), pkg);
    }
  }

  private claim(place: string, pkg: Listing): void {
    if (!this.claimed.has(place)) {
      this.claimed.set(place, pkg);
    }
  }

  /** The sources of the packages that these depend on by path, directly or not. */
  dependencySources(packages: readonly PackageListing[]): string[] {
    const dependenciesOf = ({ manifest }: PackageListing): PackageListing[] =>
      manifest?.dependencies.flatMap(({ dir }) => (dir !== undefined && this.byDir.get(dir)) || []) ?? [];
    const used = closure(packages.flatMap(dependenciesOf), dependenciesOf);
    return used.flatMap(({ paths }) => paths.filter((path) => this.isInSourceFolder(path)));
  }

  isInSourceFolder(path: string): boolean {
    const { dir } = this.packageOf(path);
    return dir !== undefined && path.startsWith(dir ? `${dir}/src/` : "src/");
  }

  /**
   * The files to read when the analysis asks for these: all of the package's `src`, or for a file elsewhere those in
   * its folder. The next questions are nearly always about them, and each round of reading costs the App a request.
   */
  withNeighbours(paths: readonly string[]): string[] {
    const areaOf = (path: string): string =>
      this.isInSourceFolder(path) ? `${this.packageOf(path).dir}/src` : folderOf(path);
    const areas = new Set(paths.map(areaOf));
    const packages = new Set(paths.map((path) => this.packageOf(path)));
    return [...packages].flatMap((pkg) => pkg.paths.filter((path) => areas.has(areaOf(path))));
  }
}

export function isRustFile(path: string): boolean {
  return path.endsWith(".rs");
}

export function isManifest(path: string): boolean {
  return path === "Cargo.toml" || path.endsWith("/Cargo.toml");
}
