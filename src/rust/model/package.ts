import { type Manifest, type TargetKind } from "../manifest.js";
import { folderOf, joinPath } from "../paths.js";
import type { SourceFile } from "../source-file.js";
import { targetsOf } from "../targets.js";
import { Crate } from "./crate.js";

export interface PackageFiles {
  /** Absent for the files that lie outside every package. */
  manifest?: Manifest;
  files: readonly SourceFile[];
  /** A file or folder that counts as source even where no target mounts it. */
  requested?: string;
  /** The folders of the packages that depend on it, directly or not. */
  dependents?: readonly string[];
}

/** The packages that were read at one commit. */
export class Workspace {
  readonly packages: Package[];
  /** Paths that were looked for and not among those read. With them, the answers may be better. */
  readonly wanted = new Set<string>();
  private readonly files = new Map<string, SourceFile>();

  constructor(packages: readonly PackageFiles[]) {
    this.packages = packages.map(
      ({ manifest, files, requested, dependents }) =>
        new Package(this, manifest, files, requested, dependents),
    );
    for (const file of packages.flatMap(({ files }) => files)) {
      this.files.set(file.path, file);
    }
  }

  file(path: string): SourceFile | undefined {
    const file = this.files.get(path);
    if (!file) {
      this.wanted.add(path);
    }
    return file;
  }

  packageAt(dir: string): Package | undefined {
    const found = this.packages.find(({ manifest }) => manifest?.dir === dir);
    if (!found) {
      this.wanted.add(joinPath(dir, "Cargo.toml"));
    }
    return found;
  }
}

interface Target {
  kind: TargetKind;
  file: SourceFile;
  crate?: Crate;
}

const TEST_FOLDER = /(^|\/)(tests|benches)\//;

export class Package {
  private knownTargets?: Target[];
  private readonly looseCrates = new Map<SourceFile, Crate>();

  constructor(
    readonly workspace: Workspace,
    readonly manifest: Manifest | undefined,
    readonly files: readonly SourceFile[],
    private readonly requested?: string,
    private readonly dependentFolders: readonly string[] = [],
  ) {}

  /** The packages of the workspace that can use this one. Asking has them read, so ask only with a finding in hand. */
  dependents(): Package[] {
    return this.dependentFolders.flatMap((folder) => this.workspace.packageAt(folder) ?? []);
  }

  get library(): Crate | undefined {
    const target = this.manifest && this.targets.find(({ kind }) => kind === "lib");
    return target && this.crateFor(target);
  }

  /** The crate that a file is reviewed in: the first target that mounts it. */
  crateOf(file: SourceFile): Crate | undefined {
    return this.targetCrateOf(file) ?? this.looseCrateOf(file);
  }

  targetCrateOf(file: SourceFile): Crate | undefined {
    const own = this.targets.find((target) => target.file === file);
    if (own) {
      return this.crateFor(own);
    }
    const target = this.targets.find((candidate) => this.crateFor(candidate).has(file));
    return target?.crate;
  }

  /** Beside the sources, a file that nothing mounts may be included by a macro. Elsewhere it is data. */
  private looseCrateOf(file: SourceFile): Crate | undefined {
    const sourceFolders = this.targets
      .filter(({ kind }) => kind === "lib" || kind === "bin")
      .map((target) => folderOf(target.file.path));
    const isBesideSources =
      this.relative(file).startsWith("src/") ||
      sourceFolders.some((folder) => folder !== this.manifest?.dir && file.path.startsWith(`${folder}/`));
    const isRequested = this.requested !== undefined && `${file.path}/`.startsWith(`${this.requested}/`);
    if (this.manifest && !isBesideSources && !isRequested) {
      return undefined;
    }

    const folder = folderOf(file.path);
    const outer = file.path.endsWith("/mod.rs") ? folderOf(folder) : folder;
    const parent = this.files.find((other) => other !== file && other.path === joinPath(outer, "mod.rs"));
    const parentCrate = parent && this.crateOf(parent);
    if (parentCrate?.has(file)) {
      return parentCrate;
    }
    const crate =
      this.looseCrates.get(file) ?? new Crate(this, "loose", file, TEST_FOLDER.test(this.relative(file)));
    this.looseCrates.set(file, crate);
    return crate;
  }

  private crateFor(target: Target): Crate {
    const isTest =
      target.kind === "test" || target.kind === "bench" || TEST_FOLDER.test(this.relative(target.file));
    return (target.crate ??= new Crate(this, target.kind, target.file, isTest));
  }

  private relative({ path }: SourceFile): string {
    return this.manifest?.dir ? path.slice(this.manifest.dir.length + 1) : path;
  }

  private get targets(): Target[] {
    this.knownTargets ??= targetsOf(
      this.manifest,
      this.files.map(({ path }) => path),
    ).flatMap(({ kind, path }) => {
      const file = this.workspace.file(path);
      return file ? [{ kind, file }] : [];
    });
    return this.knownTargets;
  }
}
