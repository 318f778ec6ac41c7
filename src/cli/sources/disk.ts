import { existsSync, lstatSync, readFileSync } from "node:fs";
import { basename, isAbsolute, join, relative, sep } from "node:path";
import type { SnapshotFile } from "../../review/snapshot.js";

/** Nothing for what is gone or is no regular file. As on GitHub, symbolic links are not followed. */
export function describeFile(file: string): SnapshotFile | undefined {
  const stats = existsSync(file) ? lstatSync(file) : undefined;
  return stats?.isFile() ? { size: stats.size } : undefined;
}

/** Reads in turn: for source files that is quicker than the thread pool, and cannot run out of handles. */
export function readFiles(root: string, paths: readonly string[]): Map<string, Uint8Array> {
  return new Map(paths.map((path) => [path, readFileSync(join(root, path))]));
}

/** Tells Cargo's `target` from a module of that name. */
export function isBuildOutput(folder: string): boolean {
  return (
    basename(folder) === "target" &&
    ["../Cargo.toml", "CACHEDIR.TAG", ".rustc_info.json"].some((mark) => existsSync(join(folder, mark)))
  );
}

/** The way from one path on disk to another, with `/`, as a snapshot names its files. */
export function pathFrom(folder: string, path: string): string {
  return relative(folder, path).replaceAll(sep, "/");
}

/** A folder is inside itself. */
export function isInside(folder: string, path: string): boolean {
  const way = pathFrom(folder, path);
  return !`${way}/`.startsWith("../") && !isAbsolute(way);
}
