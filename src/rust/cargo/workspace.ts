// Finds the workspace that each package belongs to, and the values that it inherits from there.
// Membership globs are not checked: Cargo refuses to build a package that they leave out, so it has no other reading.

import { foldersUp, joinPath } from "./paths.js";
import { asTable, asText, asTexts, type Table } from "./toml.js";

/** A Cargo.toml and its folder. */
export interface ManifestFile {
  dir: string;
  table: Table;
}

/** A package's Cargo.toml, with that of its workspace. The two are the same for a package that stands alone. */
export interface PackageFile extends ManifestFile {
  root: ManifestFile;
}

/** Gives the parsed Cargo.toml in a folder. */
type TableLookup = (dir: string) => Table | undefined;

/** `undefined` if the folder has no Cargo.toml that declares a package. */
export function findPackage(dir: string, tableAt: TableLookup): PackageFile | undefined {
  const table = tableAt(dir);
  if (!table || !packageTable(table)) {
    return undefined;
  }
  const rootDir = workspaceDirOf(dir, tableAt) ?? dir;
  return { dir, table, root: { dir: rootDir, table: tableAt(rootDir) ?? {} } };
}

/** `[project]` is the old name of `[package]`. */
function packageTable(table: Table | undefined): Table | undefined {
  const details = table?.package ?? table?.project;
  return details === undefined ? undefined : asTable(details);
}

function workspaceDirOf(dir: string, tableAt: TableLookup): string | undefined {
  for (const folder of foldersUp(dir)) {
    const table = tableAt(folder);
    const pointer = asText(packageTable(table)?.workspace);
    if (pointer !== undefined) {
      return joinPath(folder, pointer);
    }
    if (table?.workspace && (folder === dir || !excludes({ dir: folder, table }, dir))) {
      return folder;
    }
  }
  return undefined;
}

/** A folder named in `members` stays a member, also inside an excluded one. */
function excludes(root: ManifestFile, dir: string): boolean {
  const { exclude, members } = asTable(root.table.workspace);
  const folders = foldersUp(dir);
  const covers = (list: unknown): boolean =>
    asTexts(list).some((path) => folders.includes(joinPath(root.dir, path)));
  return covers(exclude) && !covers(members);
}

/** A key of `[package]`, or of `[workspace.package]` if it is inherited. `unknown` stands in if the workspace lacks it. */
export function packageValue({ table, root }: PackageFile, key: string, unknown?: unknown): unknown {
  const value = packageTable(table)?.[key];
  if (asTable(value).workspace !== true) {
    return value;
  }
  return asTable(asTable(root.table.workspace).package)[key] ?? unknown;
}
