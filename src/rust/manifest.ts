import { posix } from "node:path";
import { parse, TomlError } from "smol-toml";
import { folderOf, foldersUp, joinPath } from "./paths.js";

export type TargetKind = "lib" | "bin" | "example" | "test" | "bench";

/** What a package's Cargo.toml says, with the workspace's defaults filled in. Paths start at the snapshot's root. */
export interface Manifest {
  /** Empty at the root. */
  dir: string;
  name: string;
  libName: string;
  edition: number;
  /** False with `publish = false`: all its users are in the repository. */
  isPublished: boolean;
  /** Only those with an explicit path. */
  targets: { kind: TargetKind; path: string }[];
  /** `dir` is set for a path dependency. */
  dependencies: { name: string; dir?: string; version?: string }[];
  /** Such as `clippy::same_name_method`, with `allow`, `warn`, `deny` or `forbid`. */
  lints: { name: string; level: string }[];
}

type Table = Record<string, unknown>;

const asTable = (value: unknown): Table => (typeof value === "object" && value ? (value as Table) : {});
const asText = (value: unknown): string | undefined => (typeof value === "string" ? value : undefined);
const crateName = (name: string): string => name.replaceAll("-", "_");

/** Takes the text of every Cargo.toml by path. One that is not TOML still marks a package, with Cargo's usual layout. */
export function readManifests(texts: ReadonlyMap<string, string>): {
  manifests: Manifest[];
  problems: { path: string; reason: string }[];
} {
  const problems: { path: string; reason: string }[] = [];
  const tables = new Map<string, Table>();
  for (const [path, text] of texts) {
    try {
      tables.set(folderOf(path), parse(text));
    } catch (error) {
      problems.push({
        path,
        reason: `not valid TOML${error instanceof TomlError ? ` at line ${error.line}` : ""}`,
      });
      tables.set(folderOf(path), { package: { edition: "2024" } });
    }
  }
  const manifests = [...tables].flatMap(([dir, table]) => {
    if (!table.package) {
      return [];
    }
    const explicitRoot = asText(asTable(table.package).workspace);
    const root = explicitRoot
      ? joinPath(dir, explicitRoot)
      : foldersUp(dir).find((up) => tables.get(up)?.workspace);
    return [readManifest(dir, table, root ?? dir, asTable(tables.get(root ?? dir)?.workspace))];
  });
  return { manifests, problems };
}

function readManifest(dir: string, table: Table, workspaceDir: string, workspace: Table): Manifest {
  const details = asTable(table.package);
  const name = asText(details.name) ?? posix.basename(dir);
  const inheritsEdition = asTable(details.edition).workspace === true;
  // An edition that cannot be found is taken as the newest, under which the fewest fixes are offered.
  const edition = inheritsEdition ? (asTable(workspace.package).edition ?? 2024) : (details.edition ?? 2015);
  const targets = (["lib", "bin", "example", "test", "bench"] as const).flatMap((kind) =>
    [table[kind]].flat().flatMap((target) => {
      const path = asText(asTable(target).path);
      return path ? [{ kind, path: joinPath(dir, path) }] : [];
    }),
  );
  const dependencies = [table, ...Object.values(asTable(table.target)).map(asTable)]
    .flatMap((section) => [section.dependencies, section["dev-dependencies"], section["build-dependencies"]])
    .flatMap((list) => Object.entries(asTable(list)))
    .map(([key, spec]) => {
      const inherited = asTable(spec).workspace === true;
      const source = inherited ? asTable(workspace.dependencies)[key] : spec;
      const path = asText(asTable(source).path);
      const version = asText(source) ?? asText(asTable(source).version);
      return { name: crateName(key), dir: path && joinPath(inherited ? workspaceDir : dir, path), version };
    });
  const lintTables = asTable(asTable(table.lints).workspace === true ? workspace.lints : table.lints);
  const lints = Object.entries(lintTables).flatMap(([tool, levels]) =>
    Object.entries(asTable(levels)).map(([lint, level]) => ({
      name: (tool === "rust" ? "" : `${tool}::`) + crateName(lint),
      level: asText(level) ?? asText(asTable(level).level) ?? "",
    })),
  );
  const libName = crateName(asText(asTable(table.lib).name) ?? name);
  const publish =
    asTable(details.publish).workspace === true ? asTable(workspace.package).publish : details.publish;
  const isPublished = publish !== false && !(Array.isArray(publish) && !publish.length);
  return { dir, name, libName, edition: Number(edition), isPublished, targets, dependencies, lints };
}
