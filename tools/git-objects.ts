// Reads files from a clone's objects, without a checkout, so that no hook, filter or symbolic link has any effect.
import { execFileSync } from "node:child_process";

export interface StoredFile {
  /** The id of its blob. */
  id: string;
  path: string;
}

export function git(gitDir: string, args: string[], input = ""): Buffer {
  return execFileSync("git", [`--git-dir=${gitDir}`, ...args], { input, maxBuffer: 2 ** 30, stdio: "pipe" });
}

export function regularFilesAt(gitDir: string, commit: string): StoredFile[] {
  return git(gitDir, ["ls-tree", "-r", "-z", commit])
    .toString()
    .split("\0")
    .flatMap((entry) => {
      const [, id, path] = /^100\d+ blob (\w+)\t(.*)$/s.exec(entry) ?? [];
      return id && path ? [{ id, path }] : [];
    });
}

/** `content` is absent where the clone lacks the blob. */
export function withContents(
  gitDir: string,
  files: readonly StoredFile[],
): (StoredFile & { content?: Buffer })[] {
  const output = git(gitDir, ["cat-file", "--batch"], files.map(({ id }) => `${id}\n`).join(""));
  let at = 0;
  return files.map((file) => {
    const start = output.indexOf("\n", at) + 1;
    const [, type, size] = output.toString("utf8", at, start - 1).split(" ");
    const content = type === "blob" ? output.subarray(start, start + Number(size)) : undefined;
    at = content ? start + content.length + 1 : start;
    return { ...file, content };
  });
}
