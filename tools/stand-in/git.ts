import { execFileSync } from "node:child_process";

/** Changes to a tree by path. `null` deletes. */
export type Files = Record<string, string | Uint8Array | null | { symlink: string } | { submodule: string }>;

export interface TreeEntry {
  path: string;
  mode: string;
  type: string;
  sha: string;
  size?: number;
}

export interface DiffEntry {
  filename: string;
  previous_filename?: string;
  status: string;
  sha: string | null;
  patch?: string;
}

export interface Commit {
  parents: string[];
  /** In seconds. Each commit of a repository is later than the one before. */
  time: number;
  message: string;
}

export type HashAlgorithm = "sha1" | "sha256";

/** What the stand-in needs of git. */
export type GitStore = Pick<
  Git,
  | "branches"
  | "commits"
  | "commit"
  | "resolve"
  | "mergeBase"
  | "tree"
  | "entry"
  | "blob"
  | "loadBlobs"
  | "diff"
>;

const STATUSES: Record<string, string> = {
  A: "added",
  D: "removed",
  M: "modified",
  R: "renamed",
  T: "changed",
};
const environment = { PATH: process.env.PATH, GIT_CONFIG_GLOBAL: "/dev/null", GIT_CONFIG_NOSYSTEM: "1" };

/** A bare repository. Questions about full SHAs are answered once, so that git's start-up is not measured. */
export class Git {
  readonly branches = new Map<string, string>();
  readonly commits = new Map<string, Commit>();
  readonly #answers = new Map<string, string>();
  readonly #blobs = new Map<string, Buffer>();

  constructor(
    readonly directory: string,
    hash: HashAlgorithm = "sha1",
  ) {
    const options = ["--quiet", "--bare", "--template=", `--object-format=${hash}`];
    execFileSync("git", ["init", ...options, directory], { env: environment });
  }

  commit(branch: string, files: Files, parents: string[], message = "Change files"): string {
    const time = 1_700_000_000 + this.commits.size;
    const script = [
      `commit refs/heads/${branch}\nmark :1\ncommitter Sample <sample@example.invalid> ${time} +0000\n`,
      ...data(message),
      ...parents.map((parent, index) => `${index === 0 ? "from" : "merge"} ${parent}\n`),
      ...Object.entries(files).flatMap(([path, content]) => fileCommand(path, content)),
      "\nget-mark :1\n",
    ];
    const input = Buffer.concat(script.map((part) => Buffer.from(part)));
    const sha = this.#run(["fast-import", "--quiet", "--force"], input).toString().trim();
    this.branches.set(branch, sha);
    this.commits.set(sha, { parents, time, message });
    return sha;
  }

  /** The commit that a branch name or a full SHA stands for. */
  resolve(ref: string): string | undefined {
    return this.commits.has(ref) ? ref : this.branches.get(ref.replace(/^(refs\/)?heads\//, ""));
  }

  mergeBase(left: string, right: string): string | undefined {
    return this.#ask("merge-base", left, right)?.trim();
  }

  tree(sha: string, recursive: boolean): TreeEntry[] | undefined {
    return this.#ask("ls-tree", "-z", "--long", ...(recursive ? ["-r", "-t"] : []), sha)
      ?.split("\0")
      .filter(Boolean)
      .map((row) => {
        const tab = row.indexOf("\t");
        const [mode = "", type = "", id = "", size] = row.slice(0, tab).split(/ +/);
        return {
          path: row.slice(tab + 1),
          mode,
          type,
          sha: id,
          ...(type === "blob" && { size: Number(size) }),
        };
      });
  }

  entry(commit: string, path: string): TreeEntry | undefined {
    return this.tree(commit, true)?.find((entry) => entry.path === path);
  }

  blob(sha: string): Buffer | undefined {
    this.loadBlobs([sha]);
    return this.#blobs.get(sha);
  }

  loadBlobs(shas: string[]): void {
    const missing = shas.filter((sha) => !this.#blobs.has(sha));
    if (missing.length === 0) {
      return;
    }
    let rest = this.#run(["cat-file", "--batch"], Buffer.from(missing.join("\n") + "\n"));
    while (rest.length > 0) {
      const start = rest.indexOf("\n") + 1;
      const [sha = "", type, size] = rest.toString("utf8", 0, start - 1).split(" ");
      if (type === "blob") {
        this.#blobs.set(sha, rest.subarray(start, start + Number(size)));
      }
      rest = rest.subarray(size === undefined ? start : start + Number(size) + 1);
    }
  }

  diff(from: string, to: string, context = 3): DiffEntry[] {
    const output = this.#ask("diff", "--raw", "-z", "--no-abbrev", "-M", `-U${context}`, from, to) ?? "";
    const rawEnd = output.indexOf("\0\0");
    const fields = output.slice(0, rawEnd).split("\0");
    const patches = output.slice(rawEnd + 2).split(/(?<=\n)(?=diff --git )/);
    const entries: DiffEntry[] = [];
    while (fields.length > 1) {
      const [, , , sha = "", status = ""] = fields.shift()?.split(" ") ?? [];
      const renamed = status.startsWith("R") && { previous_filename: fields.shift() };
      // Git shows a change of type as a removal and an addition.
      const text = patches.splice(0, status === "T" ? 2 : 1).at(-1) ?? "";
      const firstHunk = text.indexOf("\n@@ ");
      entries.push({
        filename: fields.shift() ?? "",
        ...renamed,
        status: STATUSES[status.charAt(0)] ?? "modified",
        sha: status === "D" ? null : sha,
        ...(firstHunk >= 0 && { patch: text.slice(firstHunk + 1, -1) }),
      });
    }
    return entries;
  }

  /** Gives `undefined` where git fails, as it does for an unknown object. */
  #ask(...args: string[]): string | undefined {
    const key = args.join(" ");
    try {
      if (!this.#answers.has(key)) {
        this.#answers.set(key, this.#run(args).toString());
      }
    } catch {
      return undefined;
    }
    return this.#answers.get(key);
  }

  #run(args: string[], input?: Buffer): Buffer {
    const options = { cwd: this.directory, env: environment, input, maxBuffer: Infinity };
    return execFileSync("git", args, { ...options, stdio: "pipe" });
  }
}

export interface Hunk {
  oldStart: number;
  oldLength: number;
  start: number;
  length: number;
}

export function hunksOf(patch = ""): Hunk[] {
  return [...patch.matchAll(/^@@ -(\d+)(?:,(\d+))? \+(\d+)(?:,(\d+))? @@/gm)].map((header) => ({
    oldStart: Number(header[1]),
    oldLength: Number(header[2] ?? 1),
    start: Number(header[3]),
    length: Number(header[4] ?? 1),
  }));
}

function fileCommand(path: string, content: Files[string]): (string | Uint8Array)[] {
  const quoted = JSON.stringify(path);
  if (content === null) {
    return [`D ${quoted}\n`];
  }
  if (typeof content === "string" || ArrayBuffer.isView(content)) {
    return [`M 100644 inline ${quoted}\n`, ...data(content)];
  }
  if ("symlink" in content) {
    return [`M 120000 inline ${quoted}\n`, ...data(content.symlink)];
  }
  return [`M 160000 ${content.submodule} ${quoted}\n`];
}

function data(content: string | Uint8Array): (string | Uint8Array)[] {
  return [`data ${Buffer.byteLength(content)}\n`, content, "\n"];
}
