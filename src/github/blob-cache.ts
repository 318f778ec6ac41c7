// What the App has read from GitHub by SHA, kept in memory so that the next push reads only what it changes.
// Entries are kept apart by installation and repository.

import { LRUCache } from "lru-cache";

const DEFAULT_MAX_BYTES = 128 * 1024 * 1024;
const ENTRY_OVERHEAD_BYTES = 300;

/** What one installation may see of the cache, for one repository. */
export interface ScopedCache {
  get(key: string): Uint8Array | undefined;
  set(key: string, value: Uint8Array): void;
}

/** Keeps what cannot change, such as blobs and trees by SHA, from one review to the next. */
export class BlobCache {
  hits = 0;
  misses = 0;
  readonly #entries: LRUCache<string, Uint8Array>;

  constructor(maxBytes = DEFAULT_MAX_BYTES) {
    this.#entries = new LRUCache({
      maxSize: maxBytes,
      sizeCalculation: (value) => value.length + ENTRY_OVERHEAD_BYTES,
    });
  }

  /** The only way to the entries: knowing a SHA must not be enough to read another installation's code. */
  scoped(...scope: string[]): ScopedCache {
    const prefix = JSON.stringify(scope);
    return {
      get: (key) => {
        const value = this.#entries.get(prefix + key);
        if (value) {
          this.hits++;
        } else {
          this.misses++;
        }
        return value;
      },
      // The copy lets go of the pool that a small Buffer is cut from, which the size would not count.
      set: (key, value) => void this.#entries.set(prefix + key, new Uint8Array(value)),
    };
  }
}

/** By review, what is being loaded. The base and the head ask for the same folders at the same time. */
const loading = new WeakMap<ScopedCache, Map<string, Promise<unknown>>>();

export async function rememberJson<T>(cache: ScopedCache, key: string, load: () => Promise<T>): Promise<T> {
  const cached = cache.get(key);
  if (cached) {
    return JSON.parse(new TextDecoder().decode(cached)) as T;
  }
  const underWay = loading.get(cache) ?? new Map<string, Promise<unknown>>();
  const shared = underWay.get(key) as Promise<T> | undefined;
  if (shared) {
    return shared;
  }
  const loaded = load();
  loading.set(cache, underWay.set(key, loaded));
  try {
    const value = await loaded;
    cache.set(key, Buffer.from(JSON.stringify(value)));
    return value;
  } finally {
    underWay.delete(key);
  }
}
