// Reads Cargo.toml files as Cargo does, without running it. They are read together, since a package inherits from its
// workspace and names a dependency by that dependency's own manifest. targets.ts turns the result into crate roots.

import { posix } from "node:path";
import { parse, TomlError } from "smol-toml";
import { getOrMake } from "../../memo.js";
import { crateName, type Dependency, readDependencies } from "./dependencies.js";
import { folderOf, joinPath } from "./paths.js";
import { sharedSectionsOf, withoutMetadata } from "./sections.js";
import { asNumber, asTable, asText, asTexts, type Table } from "./toml.js";
import { findPackage, type PackageFile, packageValue } from "./workspace.js";

export const TARGET_KINDS = ["lib", "bin", "example", "test", "bench"] as const;

/** A build script counts as a `bin`. */
export type TargetKind = (typeof TARGET_KINDS)[number];

/** A table such as `[lib]` or `[[bin]]`. */
export interface DeclaredTarget {
  kind: TargetKind;
  name: string;
  path?: string;
}

/** What a package's Cargo.toml says, with the workspace's defaults filled in. Paths start at the snapshot's root. */
export interface Manifest {
  /** Empty at the root. */
  dir: string;
  name: string;
  libName: string;
  version?: string;
  edition: number;
  /** False with `publish = false`, an empty list of registries, or no version. */
  isPublished: boolean;
  /** Other Rust code can use the library's types: it is no procedural macro, and not built for C alone. */
  isRustLibrary: boolean;
  declaredTargets: DeclaredTarget[];
  /** The kinds of target that are also found by their place in the folder. */
  discoveredKinds: TargetKind[];
  /** Absent if `build.rs` is used where it exists. */
  buildScripts?: string[];
  dependencies: Dependency[];
  /** The `[features]` table, as written. */
  features: { name: string; enables: string[] }[];
  /** Such as `clippy::same_name_method`, with `allow`, `warn`, `deny` or `forbid`. A later one overrides an earlier. */
  lints: { name: string; level: string }[];
}

/** An edition that cannot be found is taken as the newest, under which the fewest fixes are offered. */
const NEWEST_EDITION = "2024";
const FIRST_EDITION = 2015;

const DISCOVERY_KEYS: Record<TargetKind, string> = {
  lib: "autolib",
  bin: "autobins",
  example: "autoexamples",
  test: "autotests",
  bench: "autobenches",
};

const OPENS_WITH_PACKAGE = /^(?:\s|#[^\n]*\n)*\[package\]/;

/**
 * The manifests of one commit. Each is parsed when it is first needed: a workspace may have hundreds, and a change
 * concerns few. One that is not TOML still marks a package, with Cargo's usual layout.
 */
export class Manifests {
  private readonly texts: ReadonlyMap<string, string>;
  private readonly manifests = new Map<string, Manifest>();
  /** What a manifest says of its own package, and all that other manifests see of it. */
  private readonly ownPartAt = this.partsCutBy(withoutMetadata);
  private readonly sharedPartAt = this.partsCutBy(sharedSectionsOf);

  /** Takes the text of every Cargo.toml by path. `parsed` may be shared with a commit that has mostly the same ones. */
  constructor(
    texts: ReadonlyMap<string, string>,
    private readonly parsed = new Map<string, ParsedToml>(),
  ) {
    this.texts = new Map([...texts].map(([path, text]) => [folderOf(path), text]));
  }

  get packageFolders(): string[] {
    return [...this.texts]
      .filter(([dir, text]) => OPENS_WITH_PACKAGE.test(text) || this.packageAt(dir))
      .map(([dir]) => dir);
  }

  /** `undefined` if the folder holds no package. */
  at(dir: string): Manifest | undefined {
    const file = this.manifests.has(dir) ? undefined : this.packageAt(dir);
    if (file) {
      const seenFromOutside = (other: string): PackageFile | undefined =>
        findPackage(other, (folder) => this.sharedPartAt(folder)?.table);
      this.manifests.set(dir, readManifest(file, seenFromOutside));
    }
    return this.manifests.get(dir);
  }

  /** By its text alone, so it may also be true of one that has none. An escape can spell any key or path. */
  mayHaveTargetOutside(dir: string): boolean {
    const text = this.texts.get(dir) ?? "";
    const leadsUpToRust = (line: string): boolean => line.includes("..") && line.includes(".rs");
    return dir !== "" && (text.includes("\\") || text.split("\n").some(leadsUpToRust));
  }

  /** Why the manifest in the folder cannot be read. */
  problemAt(dir: string): string | undefined {
    return this.ownPartAt(dir)?.problem;
  }

  /** The folders whose package means something else than at the other commit, maybe by a change to another manifest. */
  differingFrom(other: Manifests): string[] {
    const folders = new Set([...this.texts.keys(), ...other.texts.keys()]);
    const edited = [...folders].filter((dir) => this.texts.get(dir) !== other.texts.get(dir));
    const affectsOthers = edited.some(
      (dir) => this.sharedPartAt(dir)?.text !== other.sharedPartAt(dir)?.text,
    );
    return (affectsOthers ? [...folders] : edited).filter(
      (dir) => JSON.stringify(this.at(dir)) !== JSON.stringify(other.at(dir)),
    );
  }

  private packageAt(dir: string): PackageFile | undefined {
    return findPackage(
      dir,
      (folder) => (folder === dir ? this.ownPartAt(dir) : this.sharedPartAt(folder))?.table,
    );
  }

  /** Where the cut leaves no TOML, the part is the whole text. */
  private partsCutBy(cut: (text: string) => string): (dir: string) => ParsedToml | undefined {
    const parts = new Map<string, ParsedToml>();
    return (dir) => {
      const text = this.texts.get(dir);
      if (text !== undefined && !parts.has(dir)) {
        const part = this.parse(cut(text));
        parts.set(dir, part.problem ? this.parse(text) : part);
      }
      return parts.get(dir);
    };
  }

  private parse(text: string): ParsedToml {
    return getOrMake(this.parsed, text, () => parseToml(text));
  }
}

export interface ParsedToml {
  text: string;
  table: Table;
  problem?: string;
}

function parseToml(text: string): ParsedToml {
  try {
    return { text, table: parse(text.replace(/^\uFEFF/, ""), { integersAsBigInt: "asNeeded" }) };
  } catch (error) {
    const place = error instanceof TomlError ? ` at line ${error.line}` : "";
    return {
      text,
      table: { package: { edition: NEWEST_EDITION, version: "" } },
      problem: `not valid TOML${place}`,
    };
  }
}

function packageNameOf(file: PackageFile): string {
  return asText(packageValue(file, "name")) ?? posix.basename(file.dir);
}

function libNameOf(file: PackageFile): string {
  return crateName(asText(asTable(file.table.lib).name) ?? packageNameOf(file));
}

function readManifest(file: PackageFile, packageAt: (dir: string) => PackageFile | undefined): Manifest {
  const edition = Number(asText(packageValue(file, "edition", NEWEST_EDITION)) ?? FIRST_EDITION);
  const declaredTargets = readTargets(file);
  const isDiscovered = (kind: TargetKind): boolean => {
    const setting = packageValue(file, DISCOVERY_KEYS[kind]);
    // In the first edition, declaring one target turns off the search for others of its kind.
    const byDefault = edition !== FIRST_EDITION || !declaredTargets.some((target) => target.kind === kind);
    return typeof setting === "boolean" ? setting : byDefault;
  };
  return {
    dir: file.dir,
    name: packageNameOf(file),
    libName: libNameOf(file),
    version: asText(packageValue(file, "version")),
    edition,
    isPublished: isPublished(file),
    isRustLibrary: isRustLibrary(asTable(file.table.lib)),
    declaredTargets,
    discoveredKinds: TARGET_KINDS.filter(isDiscovered),
    buildScripts: readBuildScripts(file),
    dependencies: readDependencies(file, file.root, (dir) => {
      const other = packageAt(dir);
      return other && { libName: libNameOf(other), version: asText(packageValue(other, "version")) };
    }),
    features: Object.entries(asTable(file.table.features)).map(([name, enables]) => ({
      name,
      enables: asTexts(enables),
    })),
    lints: readLints(file),
  };
}

function isPublished(file: PackageFile): boolean {
  const publish = packageValue(file, "publish");
  if (publish === undefined) {
    return packageValue(file, "version", "") !== undefined;
  }
  return publish === true || asTexts(publish).length > 0;
}

function isRustLibrary(lib: Table): boolean {
  const crateTypes = asTexts(lib["crate-type"] ?? lib.crate_type ?? "lib");
  const isProcMacro = (lib["proc-macro"] ?? lib.proc_macro) === true;
  return !isProcMacro && crateTypes.some((type) => ["lib", "rlib", "dylib"].includes(type));
}

function readTargets(file: PackageFile): DeclaredTarget[] {
  return TARGET_KINDS.flatMap((kind) =>
    [file.table[kind] ?? []].flat().map((target) => {
      const { name, path } = asTable(target);
      return {
        kind,
        name: asText(name) ?? libNameOf(file),
        path: typeof path === "string" ? joinPath(file.dir, path) : undefined,
      };
    }),
  );
}

function readBuildScripts(file: PackageFile): string[] | undefined {
  const build = packageValue(file, "build");
  return build === undefined || build === true
    ? undefined
    : asTexts(build).map((path) => joinPath(file.dir, path));
}

function readLints({ table, root }: PackageFile): Manifest["lints"] {
  const tools = asTable(table.lints).workspace === true ? asTable(root.table.workspace).lints : table.lints;
  const lints = Object.entries(asTable(tools)).flatMap(([tool, levels]) =>
    Object.entries(asTable(levels)).map(([lint, level]) => ({
      name: (tool === "rust" ? "" : `${tool}::`) + crateName(lint),
      level: asText(level) ?? asText(asTable(level).level) ?? "",
      priority: asNumber(asTable(level).priority) ?? 0,
    })),
  );
  return lints.sort((a, b) => a.priority - b.priority).map(({ name, level }) => ({ name, level }));
}
