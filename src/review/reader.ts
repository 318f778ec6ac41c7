import type { JobFile } from "./job.js";
import { limits, mebibytes } from "./limits.js";
import { ReviewError } from "./review-error.js";
import type { Snapshot } from "./snapshot.js";

export type Side = "head" | "base";

/** Workers serve one process only, so this tells apart all the reviews that share a cache. */
let reviewsStarted = 0;

/** Reads each file of a review once, within the limits. */
export class Reader {
  filesRead = 0;
  bytesRead = 0;
  private readonly files = { head: new Map<string, JobFile>(), base: new Map<string, JobFile>() };
  private readonly reviewId = reviewsStarted++;

  constructor(
    private readonly snapshots: { head: Snapshot; base?: Snapshot },
    private readonly cacheScope?: string,
  ) {}

  /** For a path that was loaded. An unchanged file is the same object on both sides. */
  file(side: Side, path: string): JobFile {
    const file = this.files[this.hasSameId(path) ? "head" : side].get(path);
    if (!file) {
      throw new Error(`${path} was not loaded`);
    }
    return file;
  }

  hasSameId(path: string): boolean {
    const id = this.snapshots.head.files.get(path)?.id;
    return id !== undefined && id === this.snapshots.base?.files.get(path)?.id;
  }

  /** The base is asked only for blobs that the head does not have. */
  async load(paths: Record<Side, readonly string[]>): Promise<void> {
    const missing = (side: Side, list: readonly string[]): string[] =>
      [...new Set(list)].filter((path) => !this.files[side].has(path));
    const fromHead = missing("head", [...paths.head, ...paths.base.filter((path) => this.hasSameId(path))]);
    const fromBase = missing(
      "base",
      paths.base.filter((path) => !this.hasSameId(path)),
    );
    await Promise.all([this.fetch("head", fromHead), this.fetch("base", fromBase)]);
    for (const path of [...fromHead, ...fromBase]) {
      const [now, then] = [this.files.head.get(path), this.files.base.get(path)];
      const [a, b] = [now?.content, then?.content];
      if (now && a instanceof Uint8Array && b instanceof Uint8Array && Buffer.compare(a, b) === 0) {
        this.files.base.set(path, now);
      }
    }
  }

  private async fetch(side: Side, paths: readonly string[]): Promise<void> {
    const snapshot = this.snapshots[side];
    if (!snapshot || !paths.length) {
      return;
    }
    const sizeOf = (path: string): number => snapshot.files.get(path)?.size ?? 0;
    const fitting = paths.filter((path) => sizeOf(path) <= limits.fileBytes);
    this.checkTotal(fitting.reduce((total, path) => total + sizeOf(path), 0));
    const contents = fitting.length ? await snapshot.read(fitting) : new Map<string, Uint8Array>();
    const kept = fitting.flatMap((path) => {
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

    // In shared memory, a dependency's files reach any number of jobs on other threads without being copied.
    const shared = new Uint8Array(new SharedArrayBuffer(total));
    const views = new Map<string, Uint8Array>();
    let offset = 0;
    for (const { path, content } of kept) {
      shared.set(content, offset);
      views.set(path, shared.subarray(offset, (offset += content.length)));
    }
    for (const path of paths) {
      const id = snapshot.files.get(path)?.id;
      const isTransient = !id || this.cacheScope === undefined;
      const cacheKey = JSON.stringify(isTransient ? [this.reviewId, side, path] : [this.cacheScope, id]);
      const content = views.get(path) ?? `larger than the limit of ${mebibytes(limits.fileBytes)} a file`;
      this.files[side].set(path, { path, content, cacheKey, isTransient });
    }
  }

  private checkTotal(furtherBytes: number): void {
    if (this.bytesRead + furtherBytes <= limits.reviewBytes) {
      return;
    }
    throw new ReviewError(
      `the crates to read hold more than the limit of ${mebibytes(limits.reviewBytes)} of Rust a review`,
    );
  }
}
