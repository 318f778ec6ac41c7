// Sorts the Rust files of a commit into packages, from its paths and manifests alone. No source is read for it.

import { closure } from "../collections.js";
import type { Manifests } from "../rust/cargo/manifest.js";
import { folderOf } from "../rust/cargo/paths.js";
import type { PackageListing } from "../rust/load/workspace.js";

interface Listing extends PackageListing {
  paths: string[];
}

export class Layout {
  /** The last holds the files outside every package. */
  readonly packages: Listing[];
  private readonly outside: Listing = { paths: [] };
  /** Starts with the packages' own folders, and remembers the answer for others. */
  private readonly byFolder = new Map<string, Listing>();

  constructor(paths: readonly string[], manifests: Manifests) {
    for (const dir of manifests.packageFolders) {
      this.byFolder.set(dir, {
        dir,
        get manifest() {
          return manifests.at(dir);
        },
        paths: [],
      });
    }
    this.packages = [...this.byFolder.values(), this.outside];
    for (const path of paths.filter(isRustFile).sort()) {
      this.packageOf(path).paths.push(path);
    }
  }

  /** The package that a file at this path would belong to. */
  packageOf(path: string): Listing {
    const folder = folderOf(path);
    let found = this.byFolder.get(folder);
    if (!found) {
      found = folder ? this.packageOf(folder) : this.outside;
      this.byFolder.set(folder, found);
    }
    return found;
  }

  /** The sources of the packages that these depend on by path, directly or not. */
  dependencySources(packages: readonly PackageListing[]): string[] {
    const dependenciesOf = ({ manifest }: PackageListing): PackageListing[] =>
      manifest?.dependencies.flatMap(({ dir }) => (dir !== undefined && this.byFolder.get(dir)) || []) ?? [];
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
