// All packages of one commit. It knows every path, but has only the files that were read so far: asking for another
// one notes it as wanted, and the review then reads it and analyses again. So what is read follows what rules ask.

import { closure, MultiMap } from "../../collections.js";
import { getOrMake, memoize } from "../../memo.js";
import type { Manifest } from "../cargo/manifest.js";
import type { SourceFile } from "../syntax/source-file.js";
import type { ItemCall } from "./item-calls.js";
import type { MacroResolver } from "./macro-resolver.js";
import { Package } from "./package.js";

/** A package, or the files outside every package, before any of them is read. */
export interface PackageListing {
  /** The folder of its manifest. */
  dir?: string;
  /** It may be parsed only when it is asked for. */
  readonly manifest?: Manifest;
  /** Its Rust files, sorted. */
  paths: readonly string[];
}

export class Workspace {
  readonly packages: Package[];
  /** Files that were asked for and are not read yet. While there are any, answers may be wrong. */
  readonly wanted = new Set<string>();
  /** By the path of their file, the names of the macros that had a call left unexpanded for its size. */
  readonly tooLargeCalls = new Map<string, Set<string>>();
  private readonly used = new Set<SourceFile>();
  private readonly byPath = new Map<string, Package>();
  private readonly byFolder = new Map<string, Package>();
  private directUsers?: MultiMap<Package, Package>;

  /**
   * `requested` are the files and folders that count as source even where no target mounts them. Without `isLazy`, a
   * crate is parsed and expanded whole, with no word search, which shows that the search changes no answer.
   */
  constructor(
    listings: readonly PackageListing[],
    private readonly fileIfRead: (path: string) => SourceFile | undefined,
    readonly resolveMacro: MacroResolver,
    readonly requested: readonly string[] = [],
    readonly isLazy = true,
  ) {
    this.packages = listings.map((listing) => new Package(this, listing));
    for (const pkg of this.packages) {
      for (const path of pkg.paths) {
        this.byPath.set(path, pkg);
      }
      if (pkg.dir !== undefined) {
        this.byFolder.set(pkg.dir, pkg);
      }
    }
  }

  /** Whether the commit has this Rust file. Nothing is read. */
  has(path: string): boolean {
    return this.byPath.has(path);
  }

  file(path: string): SourceFile | undefined {
    if (!this.has(path)) {
      return undefined;
    }
    const file = this.fileIfRead(path);
    if (file) {
      this.used.add(file);
    } else {
      this.wanted.add(path);
    }
    return file;
  }

  addTooLargeCall({ module, fact }: ItemCall): void {
    getOrMake(this.tooLargeCalls, module.file.path, () => new Set()).add(fact.name);
  }

  /** The files that were asked for so far. */
  get filesUsed(): SourceFile[] {
    return [...this.used];
  }

  packageOf(path: string): Package | undefined {
    return this.byPath.get(path);
  }

  packageAt(folder: string): Package | undefined {
    return this.byFolder.get(folder);
  }

  /** The packages that depend on this one by path, directly or not. */
  usersOf(pkg: Package): Package[] {
    const users = (this.directUsers ??= this.findDirectUsers());
    return closure([pkg], (used) => users.get(used)).slice(1);
  }

  hasUsers(pkg: Package): boolean {
    return (this.directUsers ??= this.findDirectUsers()).get(pkg).length > 0;
  }

  /** Whether `user` is one of those. This parses fewer manifests than listing them all. */
  uses(user: Package, pkg: Package): boolean {
    return this.allUsedBy(user).has(pkg);
  }

  private readonly allUsedBy = memoize(
    (user: Package) => new Set(closure(this.dependenciesOf(user), (used) => this.dependenciesOf(used))),
  );

  private dependenciesOf({ manifest }: Package): Package[] {
    return (
      manifest?.dependencies.flatMap(({ dir }) => (dir !== undefined && this.packageAt(dir)) || []) ?? []
    );
  }

  private findDirectUsers(): MultiMap<Package, Package> {
    const users = new MultiMap<Package, Package>();
    for (const user of this.packages) {
      this.dependenciesOf(user).forEach((used) => users.add(used, user));
    }
    return users;
  }
}
