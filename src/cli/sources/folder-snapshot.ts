import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { isListed, type Snapshot, type SnapshotFile } from "../../review/snapshot.js";
import { describeFile, isBuildOutput, isInside, pathFrom, readFiles } from "./disk.js";
import type { Target } from "./targets.js";

/** Without git: the targets with the Cargo workspaces or packages around them, and the folder that holds all. */
export function openFolders(targets: readonly Target[]): { root: string; head: Snapshot } {
  const cargoRoots = targets.map(({ folder }) => findCargoRoot(folder));
  const contexts = targets.map((target, index) => cargoRoots[index] ?? contextWithoutCargo(target));
  const root = commonFolder(targets.map(({ folder }, index) => cargoRoots[index] ?? folder));
  const wanted = targets.map(({ path }) => path);
  const files = [...new Set(contexts)].flatMap((context) =>
    describeFile(context) ? [context] : filesBelow(context, wanted),
  );
  const paths = files.map((file) => pathFrom(root, file));
  return { root, head: filesSnapshot(root, paths) };
}

export function folderSnapshot(root: string): Snapshot {
  const paths = filesBelow(root, []).map((file) => pathFrom(root, file));
  return filesSnapshot(root, paths);
}

/** The workspace around a folder, or else its package, as Cargo would find them. */
function findCargoRoot(folder: string): string | undefined {
  let nearestPackage: string | undefined;
  for (let current = folder; ; current = dirname(current)) {
    const manifest = join(current, "Cargo.toml");
    if (existsSync(manifest)) {
      if (/^\s*\[\s*workspace\s*[.\]]/m.test(readFileSync(manifest, "utf8"))) {
        return current;
      }
      nearestPackage ??= current;
    }
    if (current === dirname(current)) {
      return nearestPackage;
    }
  }
}

/** A lone file may lie anywhere, such as in a home folder, whose other files are not its crate. */
function contextWithoutCargo({ path, folder }: Target): string {
  const isInCrate = ["lib.rs", "main.rs", "mod.rs"].some((name) => existsSync(join(folder, name)));
  return isInCrate ? folder : path;
}

function commonFolder(folders: readonly string[]): string {
  return folders.reduce((common, folder) => {
    let parent = common;
    while (!isInside(parent, folder) && parent !== dirname(parent)) {
      parent = dirname(parent);
    }
    return parent;
  });
}

/** Leaves out hidden folders and build output, unless a `wanted` path lies in them. */
function filesBelow(folder: string, wanted: readonly string[]): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (!entry.isDirectory()) {
      return isListed(entry.name) ? [path] : [];
    }
    const isForeign = /^\.|^node_modules$|\uFFFD/.test(entry.name) || isBuildOutput(path);
    return isForeign && !wanted.some((other) => isInside(path, other)) ? [] : filesBelow(path, wanted);
  });
}

function filesSnapshot(root: string, paths: readonly string[]): Snapshot {
  const files = new Map<string, SnapshotFile>();
  for (const path of paths) {
    const file = describeFile(join(root, path));
    if (file) {
      files.set(path, file);
    }
  }
  return { files, read: (wanted) => Promise.resolve().then(() => readFiles(root, wanted)) };
}
