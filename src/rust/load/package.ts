// One Cargo package: its targets, and the crate that each of its files belongs to. Crates are built and files are
// read only when asked for, as a change usually touches one target of many.

import { groupBy, MultiMap } from "../../collections.js";
import { memoize } from "../../memo.js";
import type { Manifest, TargetKind } from "../cargo/manifest.js";
import { folderOf, foldersUp, joinPath } from "../cargo/paths.js";
import { targetsOf } from "../cargo/targets.js";
import type { SourceFile } from "../syntax/source-file.js";
import { Crate } from "./crate.js";
import { WordSearch } from "./word-search.js";
import type { PackageListing, Workspace } from "./workspace.js";

interface Target {
  kind: TargetKind;
  path: string;
  crate?: Crate;
}

const TEST_FOLDER = /(^|\/)(tests|benches)\//;

/** Whether `path` is the file or folder `place`, or lies in it. The empty place is the root. */
export function isWithin(path: string, place: string): boolean {
  return place === "" || path === place || path.startsWith(`${place}/`);
}

export class Package {
  private knownTargets?: Target[];
  private targetsByPath?: MultiMap<string, Target>;
  private pathsByFolder?: MultiMap<string, string>;
  private readonly searches = new Map<string, WordSearch>();

  constructor(
    readonly workspace: Workspace,
    private readonly listing: PackageListing,
  ) {}

  /** Absent, like the manifest, for the files that lie outside every package. */
  get dir(): string | undefined {
    return this.listing.dir;
  }

  get manifest(): Manifest | undefined {
    return this.listing.manifest;
  }

  /** Nothing is read for them. */
  get paths(): readonly string[] {
    return this.listing.paths;
  }

  /** Has all of them read, also the tests and examples. */
  get files(): readonly SourceFile[] {
    return this.filesUnder("");
  }

  filesUnder(folder: string): readonly SourceFile[] {
    return this.searchUnder(folder).files;
  }

  /** Comments and strings count. */
  filesMentioning(word: string, folder = ""): readonly SourceFile[] {
    return this.searchUnder(folder).filesWith(word);
  }

  searchUnder(folder: string): WordSearch {
    let search = this.searches.get(folder);
    if (!search) {
      const paths = (this.pathsByFolder ??= pathsByFolder(this.paths)).get(folder);
      search = new WordSearch(paths.flatMap((path) => this.workspace.file(path) ?? []));
      this.searches.set(folder, search);
    }
    return search;
  }

  /** The packages of the workspace that can use this one. */
  dependents(): Package[] {
    return this.workspace.usersOf(this);
  }

  get library(): Crate | undefined {
    const target = this.manifest && this.targets.find(({ kind }) => kind === "lib");
    return target && this.crateFor(target);
  }

  /** Of any target but the library. Nothing is read for it. */
  isRootOfProgram(path: string): boolean {
    return this.targetsAt(path).some(({ kind }) => kind !== "lib");
  }

  /** Nothing is read for it. */
  get libraryPath(): string | undefined {
    return this.manifest && this.targets.find(({ kind }) => kind === "lib")?.path;
  }

  /** The files in the library's folder, which are read but not parsed. Empty if there is no library. */
  get librarySearch(): WordSearch {
    const root = this.libraryPath;
    return root === undefined ? new WordSearch<SourceFile>([]) : this.searchUnder(folderOf(root));
  }

  /** The crate that a file is reviewed in; none if it is data, such as the input of a test. */
  readonly crateOf = memoize((file: SourceFile): Crate | undefined => {
    return this.targetCrateOf(file) ?? this.looseCrateOf(file);
  });

  /** The first target that mounts the file. Those in a folder around it are tried before the others. */
  readonly targetCrateOf = memoize((file: SourceFile): Crate | undefined => {
    const [own] = this.targetsAt(file.path);
    if (own) {
      return this.crateFor(own);
    }
    const folders = foldersUp(folderOf(file.path));
    const isAround = ({ path }: Target): boolean => folders.includes(folderOf(path));
    const mountsIt = (target: Target): boolean => this.crateFor(target)?.has(file) ?? false;
    const target = this.targets.filter(isAround).find(mountsIt) ?? this.targets.find(mountsIt);
    return target?.crate;
  });

  /** Beside the sources, a file that nothing mounts may be included by a macro, so it is reviewed all the same. */
  isBesideSources(path: string): boolean {
    const { manifest } = this;
    if (!manifest || this.relative(path).startsWith("src/")) {
      return true;
    }
    const sourceFolders = this.targets
      .filter(({ kind }) => kind === "lib" || kind === "bin")
      .map((target) => folderOf(target.path));
    return [...sourceFolders, ...this.workspace.requested].some(
      (place) => !isWithin(manifest.dir, place) && isWithin(path, place),
    );
  }

  private looseCrateOf(file: SourceFile): Crate | undefined {
    if (!this.isBesideSources(file.path)) {
      return undefined;
    }
    const folder = folderOf(file.path);
    const parentPath = joinPath(file.path.endsWith("/mod.rs") ? folderOf(folder) : folder, "mod.rs");
    const hasParent = parentPath !== file.path && this.workspace.packageOf(parentPath) === this;
    const parent = hasParent ? this.workspace.file(parentPath) : undefined;
    const parentCrate = parent && this.crateOf(parent);
    if (parentCrate?.has(file)) {
      return parentCrate;
    }
    return new Crate(this, "loose", file, this.isInTestFolder(file.path));
  }

  private crateFor(target: Target): Crate | undefined {
    if (!target.crate) {
      const root = this.workspace.file(target.path);
      const isTest = target.kind === "test" || target.kind === "bench" || this.isInTestFolder(target.path);
      target.crate = root && new Crate(this, target.kind, root, isTest);
    }
    return target.crate;
  }

  /** A whole member under `tests/` is test code too, unless it was asked for by name. */
  private isInTestFolder(path: string): boolean {
    const dir = this.manifest?.dir ?? "";
    const isAskedFor = this.workspace.requested.some(
      (place) => isWithin(place, dir) && isWithin(path, place),
    );
    return TEST_FOLDER.test(isAskedFor ? this.relative(path) : path);
  }

  private relative(path: string): string {
    const dir = this.manifest?.dir;
    return dir && isWithin(path, dir) ? path.slice(dir.length + 1) : path;
  }

  private targetsAt(root: string): readonly Target[] {
    return (this.targetsByPath ??= groupBy(this.targets, ({ path }) => path)).get(root);
  }

  private get targets(): Target[] {
    return (this.knownTargets ??= targetsOf(this.manifest, this.paths)
      .filter(({ path }) => this.workspace.has(path))
      .map(({ kind, path }) => ({ kind, path })));
  }
}

/** Each is listed under every folder above it. */
function pathsByFolder(paths: readonly string[]): MultiMap<string, string> {
  const byFolder = new MultiMap<string, string>();
  paths.forEach((path) => foldersUp(folderOf(path)).forEach((folder) => byFolder.add(folder, path)));
  return byFolder;
}
