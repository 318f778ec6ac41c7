// Reads the files of one review from its two snapshots: each once, in batches, and within the limits. A file that is
// the same on both sides is one object, so that it is also parsed once.

import { isUnread } from "../rust/syntax/decode.js";
import { limits, mebibytes } from "./limits.js";
import { ReviewError } from "./review-error.js";
import type { Snapshot } from "./snapshot.js";
import type { BySide, ReadFile, Side } from "./task.js";

type Contents = ReadonlyMap<string, Uint8Array>;

const NOTHING: Contents = new Map();
const SIDES = ["head", "base"] as const;

/** Workers serve one process only, so this tells apart all the reviews that share a cache. */
let reviewsStarted = 0;

export class Reader {
  filesRead = 0;
  bytesRead = 0;
  readonly files = { head: new Map<string, ReadFile>(), base: new Map<string, ReadFile>() };
  readonly reviewId = reviewsStarted++;
  private lastLoad = Promise.resolve();

  constructor(
    private readonly snapshots: { head: Snapshot; base?: Snapshot },
    private readonly cacheScope?: string,
  ) {}

  /** Whether both sides have the file with the same content, by its id or, once it is read, by its bytes. */
  isUnchanged(path: string): boolean {
    const file = this.files.head.get(path);
    return this.hasSameId(path) || (file !== undefined && file === this.files.base.get(path));
  }

  /** Paths that a side lacks are passed over. The base is asked only for blobs that the head does not have. */
  load(paths: Partial<BySide<readonly string[]>>): Promise<void> {
    // Tasks that run side by side may want the same files.
    return (this.lastLoad = this.lastLoad.then(() => this.loadMissing(paths)));
  }

  /** Does nothing unless the snapshots can give all of the files at once. */
  loadNow(paths: Partial<BySide<readonly string[]>>): void {
    const lacking = this.lacking(paths);
    const [head, base] = SIDES.map((side) => {
      const fitting = this.fitting(side, lacking[side]);
      return fitting.length ? this.snapshots[side]?.readNow?.(fitting) : NOTHING;
    });
    if (head && base) {
      this.keep(lacking, { head, base });
    }
  }

  private async loadMissing(paths: Partial<BySide<readonly string[]>>): Promise<void> {
    const lacking = this.lacking(paths);
    const [head = NOTHING, base = NOTHING] = await Promise.all(
      SIDES.map(async (side) => {
        const fitting = this.fitting(side, lacking[side]);
        return fitting.length ? this.snapshots[side]?.read(fitting) : NOTHING;
      }),
    );
    this.keep(lacking, { head, base });
  }

  private lacking({ head = [], base = [] }: Partial<BySide<readonly string[]>>): BySide<string[]> {
    const unknown = [...head, ...base].filter((path) => this.mayBeEqual(path));
    return {
      head: this.missing("head", [...head, ...base.filter((path) => this.hasSameId(path)), ...unknown]),
      base: this.missing("base", [...base.filter((path) => !this.hasSameId(path)), ...unknown]),
    };
  }

  private keep(paths: BySide<string[]>, contents: BySide<Contents>): void {
    SIDES.forEach((side) => this.keepOn(side, paths[side], contents[side]));
    for (const path of paths.head) {
      const file = this.files.head.get(path);
      if (file && (this.hasSameId(path) || haveSameBytes(file, this.files.base.get(path)))) {
        this.files.base.set(path, file);
      }
    }
  }

  private hasSameId(path: string): boolean {
    const id = this.snapshots.head.files.get(path)?.id;
    return id !== undefined && id === this.snapshots.base?.files.get(path)?.id;
  }

  /** Both sides have the file, and one has no id for it, so only the bytes can tell whether it changed. */
  mayBeEqual(path: string): boolean {
    const [head, base] = [this.snapshots.head.files.get(path), this.snapshots.base?.files.get(path)];
    return !!head && !!base && (head.id === undefined || base.id === undefined);
  }

  private missing(side: Side, paths: readonly string[]): string[] {
    return [...new Set(paths)].filter(
      (path) => this.snapshots[side]?.files.has(path) && !this.files[side].has(path),
    );
  }

  /** Those that are not known to be too large. */
  private fitting(side: Side, paths: readonly string[]): string[] {
    const sizeOf = (path: string): number => this.snapshots[side]?.files.get(path)?.size ?? 0;
    const fitting = paths.filter((path) => sizeOf(path) <= limits.fileBytes);
    this.checkTotal(fitting.reduce((total, path) => total + sizeOf(path), 0));
    return fitting;
  }

  private keepOn(side: Side, paths: readonly string[], contents: Contents): void {
    const snapshot = this.snapshots[side];
    if (!snapshot || !paths.length) {
      return;
    }
    const kept = this.fitting(side, paths).flatMap((path) => {
      const content = contents.get(path);
      if (!content) {
        throw new ReviewError(`the content of ${JSON.stringify(path)} did not arrive`);
      }
      return content.length <= limits.fileBytes ? [{ path, content }] : [];
    });
    const total = kept.reduce((sum, { content }) => sum + content.length, 0);
    this.checkTotal(total);
    this.bytesRead += total;
    this.filesRead += kept.length;

    // Without a base the work is shared out between threads, which shared memory reaches without a copy for each.
    const bytes = this.snapshots.base ? contents : inSharedMemory(kept, total);
    for (const path of paths) {
      const content = bytes.get(path);
      const id = snapshot.files.get(path)?.id;
      this.files[side].set(path, {
        content:
          content && content.length <= limits.fileBytes
            ? content
            : { reason: `larger than the limit of ${mebibytes(limits.fileBytes)} a file` },
        cacheKey: JSON.stringify(id ? [this.cacheScope ?? this.reviewId, id] : [this.reviewId, side, path]),
      });
    }
  }

  private checkTotal(furtherBytes: number): void {
    if (this.bytesRead + furtherBytes > limits.reviewBytes) {
      throw new ReviewError(
        `the crates to read hold more than the limit of ${mebibytes(limits.reviewBytes)} of Rust a review`,
      );
    }
  }
}

function haveSameBytes({ content }: ReadFile, other: ReadFile | undefined): boolean {
  return (
    !!other && !isUnread(content) && !isUnread(other.content) && Buffer.compare(content, other.content) === 0
  );
}

function inSharedMemory(
  files: readonly { path: string; content: Uint8Array }[],
  totalBytes: number,
): Map<string, Uint8Array> {
  const shared = new Uint8Array(new SharedArrayBuffer(totalBytes));
  const views = new Map<string, Uint8Array>();
  let offset = 0;
  for (const { path, content } of files) {
    shared.set(content, offset);
    views.set(path, shared.subarray(offset, offset + content.length));
    offset += content.length;
  }
  return views;
}
