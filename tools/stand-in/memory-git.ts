// The stand-in's git without processes, for tests that make thousands of repositories. It has text files only, lists
// trees only whole, and takes a renamed file for one removed and one added.
import { createHash } from "node:crypto";
import { structuredPatch } from "diff";
import type { Commit, DiffEntry, Files, GitStore, TreeEntry } from "./git.js";

/** Objects depend on their content alone, so all repositories share them. */
const blobs = new Map<string, Buffer>();
const patches = new Map<string, string>();

export class MemoryGit implements GitStore {
  readonly branches = new Map<string, string>();
  readonly commits = new Map<string, Commit>();
  /** By commit, the blob of each path. */
  readonly #trees = new Map<string, Map<string, string>>();

  commit(branch: string, files: Files, parents: string[], message = "Change files"): string {
    const tree = new Map(this.#trees.get(parents[0] ?? ""));
    for (const [path, content] of Object.entries(files)) {
      if (content === null) {
        tree.delete(path);
      } else if (typeof content === "string") {
        const id = sha1(`blob ${Buffer.byteLength(content)}\0${content}`);
        blobs.set(id, blobs.get(id) ?? Buffer.from(content));
        tree.set(path, id);
      } else {
        throw new Error(`${path} is no text file`);
      }
    }
    const time = this.commits.size;
    const sha = sha1(JSON.stringify([time, parents, [...tree]]));
    this.#trees.set(sha, tree);
    this.commits.set(sha, { parents, time, message });
    this.branches.set(branch, sha);
    return sha;
  }

  resolve(ref: string): string | undefined {
    return this.commits.has(ref) ? ref : this.branches.get(ref.replace(/^(refs\/)?heads\//, ""));
  }

  mergeBase(left: string, right: string): string | undefined {
    const ofRight = historyOf(this, right);
    const common = [...historyOf(this, left)].filter((sha) => ofRight.has(sha));
    const timeOf = (sha: string): number => this.commits.get(sha)?.time ?? 0;
    return common.sort((a, b) => timeOf(b) - timeOf(a))[0];
  }

  tree(sha: string): TreeEntry[] | undefined {
    const tree = this.#trees.get(sha);
    return (
      tree &&
      [...tree].map(([path, id]) => ({
        path,
        mode: "100644",
        type: "blob",
        sha: id,
        size: blobs.get(id)?.length,
      }))
    );
  }

  entry(commit: string, path: string): TreeEntry | undefined {
    return this.tree(commit)?.find((entry) => entry.path === path);
  }

  blob(sha: string): Buffer | undefined {
    return blobs.get(sha);
  }

  loadBlobs(): void {}

  diff(from: string, to: string, context = 3): DiffEntry[] {
    const [older, newer] = [this.#trees.get(from), this.#trees.get(to)];
    const paths = [...new Set([...(older?.keys() ?? []), ...(newer?.keys() ?? [])])].sort();
    return paths.flatMap((filename) => {
      const [before, after] = [older?.get(filename), newer?.get(filename)];
      if (before === after) {
        return [];
      }
      const presence = after ? "added" : "removed";
      const status = before && after ? "modified" : presence;
      return [{ filename, status, sha: after ?? null, patch: patchBetween(before, after, context) }];
    });
  }
}

/** A commit and all before it. */
export function historyOf({ commits }: Pick<GitStore, "commits">, head: string): Set<string> {
  const history = new Set([head]);
  for (const sha of history) {
    commits.get(sha)?.parents.forEach((parent) => history.add(parent));
  }
  return history;
}

function patchBetween(before: string | undefined, after: string | undefined, context: number): string {
  const key = `${before} ${after} ${context}`;
  let patch = patches.get(key);
  if (patch === undefined) {
    const textOf = (id = ""): string => blobs.get(id)?.toString() ?? "";
    // Git names the line before an empty range.
    const range = (start: number, length: number): string => `${length === 0 ? start - 1 : start},${length}`;
    patch = structuredPatch("", "", textOf(before), textOf(after), "", "", { context })
      .hunks.flatMap(({ oldStart, oldLines, newStart, newLines, lines }) => [
        `@@ -${range(oldStart, oldLines)} +${range(newStart, newLines)} @@`,
        ...lines,
      ])
      .join("\n");
    patches.set(key, patch);
  }
  return patch;
}

function sha1(text: string): string {
  return createHash("sha1").update(text).digest("hex");
}
