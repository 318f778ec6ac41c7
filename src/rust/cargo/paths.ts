// Paths in a snapshot: relative to its root, with `/`, and empty for the root itself.
// They are the same on every platform, so the functions of `node:path` that follow the platform must not see them.

export function folderOf(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf("/")));
}

/** Without `.` and `..`, unless it leaves the root. The manifests of a large workspace join thousands of paths. */
export function joinPath(...parts: string[]): string {
  const joined = parts.filter(Boolean).join("/");
  const segments: string[] = [];
  for (const segment of joined.split(/[/\\]/)) {
    if (segment === ".." && segments.length && segments.at(-1) !== "..") {
      segments.pop();
    } else if (segment && segment !== ".") {
      segments.push(segment);
    }
  }
  return (joined.startsWith("/") ? "/" : "") + segments.join("/");
}

/** The folder and its ancestors, nearest first, ending with the root. */
export function foldersUp(folder: string): string[] {
  return folder ? [folder, ...foldersUp(folderOf(folder))] : [""];
}
