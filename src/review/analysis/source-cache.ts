// Keeps decoded and parsed files by their content, for the next round of a review and, within one cache scope, for
// later reviews. That is sound since a file's facts depend on its bytes alone.

import { getHeapStatistics } from "node:v8";
import { LRUCache } from "lru-cache";
import { byteLengthOf, isUnread } from "../../rust/syntax/decode.js";
import type { FileFacts } from "../../rust/syntax/facts.js";
import { SourceFile } from "../../rust/syntax/source-file.js";
import { limits } from "../limits.js";
import type { AnalysisTask, ReadFile } from "../task.js";

interface Entry {
  content: ReadFile["content"];
  /** One for each path at which the content was seen. They share the facts. */
  files: Map<string, SourceFile>;
  facts?: FileFacts;
  /** The review that brought it. */
  reviewId: number;
}

const ENTRY_OVERHEAD_BYTES = 1000;

/** Facts take about twenty times the memory of their source, and may have a third of the heap. */
const MOST_SOURCE_IN_HEAP = Math.floor(getHeapStatistics().heap_size_limit / 64);

const entries = new LRUCache<string, Entry>({
  maxSize: Math.min(limits.cachedSourceBytes, MOST_SOURCE_IN_HEAP),
});

/** The files of one task. One that is the same on both sides is one object, also after the cache has dropped it. */
export class SourceCache {
  private readonly used = new Map<string, Entry>();
  private readonly parsedBefore = new Set<Entry>();

  constructor(private readonly options: AnalysisTask["cache"]) {}

  fileAt(path: string, read: ReadFile): SourceFile {
    const entry = this.used.get(read.cacheKey) ?? this.open(read);
    let file = entry.files.get(path);
    if (!file) {
      file = fileOf(path, entry);
      entry.files.set(path, file);
    }
    return file;
  }

  get stats(): { filesParsed: number; cacheHits: number } {
    const parsed = [...this.used.values()].filter(({ facts }) => facts);
    const reused = [...this.parsedBefore].filter(({ reviewId }) => reviewId !== this.options.reviewId);
    return { filesParsed: parsed.length - this.parsedBefore.size, cacheHits: reused.length };
  }

  /** Frees what no later round, task or review can use. */
  releaseUnshared(mayServeOtherTask: (path: string) => boolean): void {
    const { isShared, keepsForOtherTasks } = this.options;
    for (const [key, { files }] of isShared ? [] : this.used) {
      if (!keepsForOtherTasks || ![...files.keys()].some(mayServeOtherTask)) {
        entries.delete(key);
      }
    }
  }

  private open({ cacheKey, content }: ReadFile): Entry {
    const { reviewId, isShared } = this.options;
    let entry = entries.get(cacheKey);
    if (!entry) {
      // The copy lets go of the buffer that the bytes are a part of, which the cache's size would not count.
      const kept = isShared && !isUnread(content) ? new Uint8Array(content) : content;
      entry = { content: kept, files: new Map(), reviewId };
      entries.set(cacheKey, entry, { size: byteLengthOf(content) + ENTRY_OVERHEAD_BYTES });
    }
    if (entry.facts) {
      this.parsedBefore.add(entry);
    }
    this.used.set(cacheKey, entry);
    return entry;
  }
}

/** Outside the class, so that a cached file holds on to nothing of the task that made it. */
function fileOf(path: string, entry: Entry): SourceFile {
  return new SourceFile(path, entry.content, (text, extract) => (entry.facts ??= extract(text)));
}
