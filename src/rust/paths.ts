// Paths in a snapshot: relative to its root, with `/`, and empty for the root itself.
// They are the same on every platform, so the functions of `node:path` that follow the platform must not see them.

import { posix } from "node:path";

export function folderOf(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf("/")));
}

export function joinPath(...parts: string[]): string {
  return posix.join(...parts.map((part) => part.replaceAll("\\", "/"))).replace(/^\.\/?$|\/$/, "");
}

/** The folder and its ancestors, nearest first, ending with the root. */
export function foldersUp(folder: string): string[] {
  return folder ? [folder, ...foldersUp(folderOf(folder))] : [""];
}
