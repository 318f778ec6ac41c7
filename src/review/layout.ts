import { readManifests, type Manifest } from "../rust/manifest.js";
import { folderOf, foldersUp } from "../rust/paths.js";
import { closure } from "../rust/collections.js";
import type { SkippedFile } from "./report.js";

/** A package, or the files outside every package. */
export interface Unit {
  manifest?: Manifest;
  /** Its Rust files. */
  paths: string[];
}

/** Which package each file of a snapshot belongs to. */
export class Layout {
  readonly units: Unit[];
  readonly problems: SkippedFile[];
  private readonly byDir = new Map<string, Unit>();
  private readonly outside: Unit = { paths: [] };

  constructor(paths: Iterable<string>, manifestTexts: ReadonlyMap<string, string>) {
    const { manifests, problems } = readManifests(manifestTexts);
    this.problems = problems.map((problem) => ({ ...problem, kind: "unreadable" }));
    for (const manifest of manifests) {
      this.byDir.set(manifest.dir, { manifest, paths: [] });
    }
    this.units = [...this.byDir.values(), this.outside];
    for (const path of [...paths].sort()) {
      if (path.endsWith(".rs")) {
        this.unitOf(path).paths.push(path);
      }
    }
  }

  unitOf(path: string): Unit {
    const dir = foldersUp(folderOf(path)).find((folder) => this.byDir.has(folder));
    return (dir !== undefined && this.byDir.get(dir)) || this.outside;
  }

  /** The unit and all that it depends on by path. */
  withDependencies(unit: Unit): Unit[] {
    return closure(
      [unit],
      ({ manifest }) =>
        manifest?.dependencies.flatMap(({ dir }) => (dir !== undefined && this.byDir.get(dir)) || []) ?? [],
    );
  }

  /** The folders of the packages that depend on the one in `folder`, directly or not. */
  dependentsOf(folder: string): string[] {
    const manifests = this.units.flatMap(({ manifest }) => manifest ?? []);
    const usersOf = (used: string): string[] =>
      manifests
        .filter(({ dependencies }) => dependencies.some(({ dir }) => dir === used))
        .map(({ dir }) => dir);
    return closure([folder], usersOf).slice(1);
  }

  /** The same package in another snapshot: it kept its folder, or else its name. */
  counterpartIn(other: Layout, { manifest }: Unit): Unit | undefined {
    if (!manifest) {
      return other.outside;
    }
    const hasMoved = (unit: Unit): boolean =>
      unit.manifest?.name === manifest.name && !this.byDir.has(unit.manifest.dir);
    return other.byDir.get(manifest.dir) ?? other.units.find(hasMoved);
  }
}
