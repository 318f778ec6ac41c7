import type { ChildProcessWithoutNullStreams } from "node:child_process";
import type { Socket } from "node:net";
import { CommandError } from "../failure.js";
import { type GitContext, startGit, tryGitNow } from "./git.js";

const COMMAND = ["cat-file", "--batch"] as const;
const NEWLINE = 0x0a;

/** Git unpacks on one core. For this many, a second process saves more than it costs to start. */
const MANY_BLOBS = 500;

interface Request {
  resolve: (content: Buffer | undefined) => void;
  reject: (error: Error) => void;
}

/**
 * Reads blobs through one `git cat-file --batch`. A review asks in many small rounds, and a process for each would
 * cost more than the reading. While nothing is asked it does not keep Node alive, and it ends with Node.
 */
export class GitBlobReader {
  private child?: ChildProcessWithoutNullStreams;
  private helper?: GitBlobReader;
  private failure?: Error;
  /** Git answers in the order of the requests. */
  private requests: Request[] = [];
  private answered = 0;
  private chunks: Buffer[] = [];
  private received = 0;
  /** How many bytes must have come before the next answer can be whole. */
  private needed = 0;

  constructor(private readonly context: GitContext) {}

  /** Lets git start beside other work, before the first read. */
  start(): ChildProcessWithoutNullStreams {
    if (!this.child) {
      this.child = startGit(this.context, COMMAND, (error) => this.fail(error));
      this.child.stdout.on("data", (chunk: Buffer) => this.receive(chunk));
      this.keepNodeAlive(false);
    }
    return this.child;
  }

  /** The content of each object, or nothing for one that git lacks or that is no blob. */
  async read(ids: readonly string[]): Promise<(Uint8Array | undefined)[]> {
    if (ids.length < MANY_BLOBS) {
      return this.readAlone(ids);
    }
    const half = ids.length >> 1;
    this.helper ??= new GitBlobReader(this.context);
    const halves = [this.readAlone(ids.slice(0, half)), this.helper.readAlone(ids.slice(half))];
    return (await Promise.all(halves)).flat();
  }

  private async readAlone(ids: readonly string[]): Promise<(Uint8Array | undefined)[]> {
    if (ids.length === 0) {
      return [];
    }
    if (this.failure) {
      throw this.failure;
    }
    this.start().stdin.write(`${ids.join("\n")}\n`);
    this.keepNodeAlive(true);
    return Promise.all(
      ids.map(
        () => new Promise<Buffer | undefined>((resolve, reject) => this.requests.push({ resolve, reject })),
      ),
    );
  }

  /** The same through a process of its own. Nothing at all if git fails. */
  readNow(ids: readonly string[]): (Uint8Array | undefined)[] | undefined {
    const output = tryGitNow(this.context, COMMAND, `${ids.join("\n")}\n`);
    return output && splitAnswers(output).contents;
  }

  private receive(chunk: Buffer): void {
    this.chunks.push(chunk);
    this.received += chunk.length;
    if (this.received < this.needed) {
      return;
    }
    const { contents, rest, needed } = splitAnswers(Buffer.concat(this.chunks));
    contents.forEach((content) => this.requests[this.answered++]?.resolve(content));
    this.needed = needed;
    this.chunks = [rest];
    this.received = rest.length;
    if (this.answered === this.requests.length) {
      this.requests = [];
      this.answered = 0;
      this.keepNodeAlive(false);
    }
  }

  private fail(error: Error = new CommandError("`git cat-file` ended before it had answered")): void {
    this.failure ??= error;
    for (const { reject } of this.requests.slice(this.answered)) {
      reject(this.failure);
    }
  }

  private keepNodeAlive(wanted: boolean): void {
    const pipes = (this.child?.stdio ?? []) as readonly (Socket | null | undefined)[];
    for (const handle of [this.child, ...pipes]) {
      handle?.[wanted ? "ref" : "unref"]();
    }
  }
}

/**
 * Each answer is "<id> <type> <size>\n<content>\n", or "<id> missing\n". `rest` is the start of one that is not whole,
 * and `needed` its length, if that is known.
 */
function splitAnswers(output: Buffer): { contents: (Buffer | undefined)[]; rest: Buffer; needed: number } {
  const contents: (Buffer | undefined)[] = [];
  let rest = output;
  for (let headerEnd = rest.indexOf(NEWLINE); headerEnd >= 0; headerEnd = rest.indexOf(NEWLINE)) {
    const [, type, size] = rest.toString("latin1", 0, headerEnd).split(" ");
    const end = size === undefined ? headerEnd : headerEnd + 1 + Number(size);
    if (rest.length <= end) {
      return { contents, rest, needed: end + 1 };
    }
    contents.push(type === "blob" ? rest.subarray(headerEnd + 1, end) : undefined);
    rest = rest.subarray(end + 1);
  }
  return { contents, rest, needed: 0 };
}
