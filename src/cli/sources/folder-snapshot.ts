import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { bearsOnReview, type Snapshot, type SnapshotFile } from "../../review/snapshot.js";
import { describeFile, isBuildOutput, readFiles } from "./disk.js";

/** The workspace around a folder, or else its package, as Cargo would find them. */
export function findCargoRoot(folder: string): string | undefined {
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

/** Leaves out hidden folders and build output, unless `wanted` lies in them. */
export function folderSnapshot(root: string, wanted = ""): Snapshot {
  function pathsBelow(prefix: string): string[] {
    return readdirSync(join(root, prefix), { withFileTypes: true }).flatMap((entry) => {
      const path = prefix + entry.name;
      if (!entry.isDirectory()) {
        return bearsOnReview(path) ? [path] : [];
      }
      const foreign = /^\.|^node_modules$|\uFFFD/.test(entry.name) || isBuildOutput(join(root, path));
      return foreign && !`${wanted}/`.startsWith(`${path}/`) ? [] : pathsBelow(`${path}/`);
    });
  }
  return filesSnapshot(root, pathsBelow(""));
}

export function filesSnapshot(root: string, paths: readonly string[]): Snapshot {
  const files = new Map<string, SnapshotFile>();
  for (const path of paths) {
    const file = describeFile(join(root, path));
    if (file) {
      files.set(path, file);
    }
  }
  return { files, read: (wanted) => Promise.resolve().then(() => readFiles(root, wanted)) };
}
